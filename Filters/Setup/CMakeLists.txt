target_sources(WallFlowKernels PRIVATE
  FlowSettings.cxx
  Lattice.cxx
  MaskSense.cxx
  MissingSamples.cxx
  Periods.cxx
  Scatter.cxx
  VelocityAssembly.cxx
  VelocityEvidence.cxx
  WallPlacement.cxx)
