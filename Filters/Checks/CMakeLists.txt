target_sources(WallFlowKernels PRIVATE
  Components.cxx
  Homogeneity.cxx
  MeanShear.cxx
  MissingValues.cxx
  OpenEnd.cxx
  Periodicity.cxx
  PlaneWalls.cxx
  PressureLevel.cxx
  SeriesPatterns.cxx
  SinglePlane.cxx
  SmallScales.cxx
  Steadiness.cxx
  StressOrder.cxx
  WallPlace.cxx
  WallProfile.cxx
  WallResolution.cxx
  WholeFlow.cxx)
