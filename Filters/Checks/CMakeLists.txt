target_sources(WallFlowKernels PRIVATE
  Components.cxx
  Homogeneity.cxx
  MissingValues.cxx
  Periodicity.cxx
  PressureLevel.cxx
  SinglePlane.cxx
  SmallScales.cxx
  Steadiness.cxx
  StressOrder.cxx
  WholeFlow.cxx)
