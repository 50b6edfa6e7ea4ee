target_sources(WallFlowKernels PRIVATE
  AxisEvidence.cxx
  CurvedLattice.cxx
  FlowSettings.cxx
  GeometrySettings.cxx
  Lattice.cxx
  MaskSense.cxx
  MissingSamples.cxx
  Periods.cxx
  Scatter.cxx
  ShownBoundaries.cxx
  VelocityAssembly.cxx
  VelocityEvidence.cxx
  WallPlacement.cxx)
