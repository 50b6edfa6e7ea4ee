target_sources(WallFlowKernels PRIVATE
  Accumulator.cxx
  Curve.cxx
  FlowGrid.cxx
  Halo.cxx
  Lines.cxx
  SamplesWithoutFlow.cxx
  VolumeMean.cxx)
