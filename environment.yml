# The ParaView and the compiler with which ./run.sh builds where it cannot use the system's.
# docs/installing.md explains it. Packaging/conda/display.yml adds OpenGL and an X server.
name: wallflow
channels:
  - conda-forge
  - nodefaults
dependencies:
  - paraview=5.11.0=*_qt
  # ParaView implies these three. Naming them keeps the solver from searching for many minutes.
  - python=3.11
  - qt-main=5.15.8
  - icu=70
  # Of ParaView's own time. With a later Expat, it cannot read appended data in XML files.
  - expat=2.5
  - matplotlib-base=3.6
  - numpy=1.26
  - pyparsing=3.0
  # To build
  - gxx=12
  - binutils
  - sysroot_linux-64=2.17
  - cmake=3.26
  - ninja
  - cli11
  - eigen=3.4
  - libboost-headers
  - fftw
  # To test
  - gtest
  - scipy
  - make
