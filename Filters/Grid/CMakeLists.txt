target_sources(WallFlowKernels PRIVATE
  Accumulator.cxx
  Curve.cxx
  FlowGrid.cxx
  Halo.cxx
  Ledger.cxx
  Lines.cxx
  SamplesWithoutFlow.cxx
  VolumeMean.cxx)
