target_sources(WallFlowKernels PRIVATE
  Averages.cxx
  Histogram.cxx
  History.cxx
  JointDensity.cxx
  MeanVariations.cxx
  Moments.cxx
  Planes.cxx
  ProfileColumns.cxx
  Profiles.cxx
  Quadrants.cxx
  RunReport.cxx
  SampledLines.cxx
  ScalarMeans.cxx
  Spectra.cxx
  StandardErrors.cxx)
