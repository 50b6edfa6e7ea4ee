target_sources(WallFlowKernels PRIVATE
  AtomicFile.cxx
  NumpyArchive.cxx
  SavedSeries.cxx)
