target_sources(WallFlowKernels PRIVATE
  Components.cxx
  MissingValues.cxx
  Periodicity.cxx
  PressureLevel.cxx
  StressOrder.cxx
  WholeFlow.cxx)
