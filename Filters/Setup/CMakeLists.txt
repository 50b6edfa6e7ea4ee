target_sources(WallFlowKernels PRIVATE
  CurvedLattice.cxx
  FlowSettings.cxx
  GeometrySettings.cxx
  Lattice.cxx
  MaskSense.cxx
  MissingSamples.cxx
  Periods.cxx
  Scatter.cxx
  VelocityAssembly.cxx
  VelocityEvidence.cxx
  WallPlacement.cxx)
