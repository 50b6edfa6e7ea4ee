target_sources(WallFlowKernels PRIVATE
  FalknerSkan.cxx
  FlowFrame.cxx
  Folding.cxx
  Friction.cxx
  Gap.cxx
  SeriesSlope.cxx
  Stations.cxx
  WallChecks.cxx
  WallFaces.cxx
  WallLaws.cxx
  WallMap.cxx
  WallMeans.cxx
  WallReference.cxx
  WallScaling.cxx
  WallSlope.cxx
  WallSurface.cxx)
