target_sources(WallFlowKernels PRIVATE
  CavitationField.cxx
  CavitationModel.cxx
  SiteCounts.cxx
  SiteMerging.cxx
  SiteOverlap.cxx
  Sites.cxx
  ThresholdMap.cxx
  ThresholdSums.cxx
  ThresholdSweep.cxx
  Tracks.cxx
  Water.cxx)
