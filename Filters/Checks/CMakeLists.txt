target_sources(WallFlowKernels PRIVATE
  PressureLevel.cxx)
