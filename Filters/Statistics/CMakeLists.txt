target_sources(WallFlowKernels PRIVATE
  Averages.cxx
  Histogram.cxx
  JointDensity.cxx
  Moments.cxx
  Planes.cxx
  ProfileColumns.cxx
  Profiles.cxx
  Quadrants.cxx
  RunReport.cxx
  Spectra.cxx
  StandardErrors.cxx)
