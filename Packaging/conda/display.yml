# OpenGL in software, and an X server, for a machine that has neither. They need newer X libraries
# than the ParaView of environment.yml allows, so they are an environment of their own.
name: wallflow-display
channels:
  - conda-forge
  - nodefaults
dependencies:
  - libgl-devel
  - mesalib>=26
  - xorg-libxcursor  # ParaView links it, but does not ask for it
  - xorg-xvfb-server
  - xdotool
