target_sources(WallFlowKernels PRIVATE
  CavitationField.cxx
  CavitationModel.cxx
  SiteMerging.cxx
  Sites.cxx
  ThresholdSweep.cxx)
