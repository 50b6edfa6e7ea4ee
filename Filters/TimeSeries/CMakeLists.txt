target_sources(WallFlowKernels PRIVATE
  Aliasing.cxx
  Decomposition.cxx
  EvenTimes.cxx
  Modes.cxx
  SeriesBlock.cxx
  SeriesSums.cxx
  TimeSpectrum.cxx
  Welch.cxx)
target_link_libraries(WallFlowKernels PRIVATE VTK::eigen)
