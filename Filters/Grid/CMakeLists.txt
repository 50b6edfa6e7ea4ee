target_sources(WallFlowKernels PRIVATE
  Accumulator.cxx
  Curve.cxx
  FlowGrid.cxx
  Halo.cxx
  Ledger.cxx
  Lines.cxx
  Metric.cxx
  PlaneNodes.cxx
  SamplesWithoutFlow.cxx
  Section.cxx
  TermSums.cxx
  VolumeMean.cxx)
