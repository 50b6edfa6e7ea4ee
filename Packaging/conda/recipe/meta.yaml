# UNTESTED: no package has been built from this recipe. In WallFlow's folder:
#   conda build --override-channels --channel conda-forge Packaging/conda/recipe
package:
  name: wallflow
  version: 1.2.0

source:
  git_url: ../../..  # the last commit, without the build folders

build:
  number: 0
  skip: true  # [not linux]
  # Without FFTW, so that the package holds nothing under the GPL.
  script:
    - cmake -S . -B build -G Ninja ${CMAKE_ARGS} -DCMAKE_INSTALL_PREFIX=${PREFIX} -DWALLFLOW_USE_FFTW=OFF
    - cmake --build build --parallel ${CPU_COUNT}
    - cmake --install build

requirements:
  build:
    - {{ compiler("c") }}
    - {{ compiler("cxx") }}
    - cmake >=3.18
    - ninja
    - libxslt  # for the help pages
  host:
    - paraview >=6.0
    # ParaView's CMake files ask for these.
    - cli11
    - eigen
    - libboost-headers
    - libgl-devel
    - qt6-main
    - vtk
  run:
    # ParaView refuses a plugin that was built for another minor version.
    - {{ pin_compatible("paraview", max_pin="x.x") }}
    - matplotlib-base
    - numpy

test:
  commands:
    - pvpython -c "from paraview.simple import WallProfiles"

about:
  summary: A ParaView plugin for wall-bounded turbulence
