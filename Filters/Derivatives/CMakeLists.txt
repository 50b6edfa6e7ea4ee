target_sources(WallFlowKernels PRIVATE
  Basis.cxx
  Curvature.cxx
  Differences.cxx
  Fourier.cxx
  Gradient.cxx
  Invariants.cxx
  LineBundle.cxx
  MixedRadix.cxx
  SpectralDerivative.cxx)
