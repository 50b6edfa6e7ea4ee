target_sources(WallFlowFormats PRIVATE
  BoxLayout.cxx
  ElementShapes.cxx
  EndProbe.cxx
  GridLines.cxx
  NekHeader.cxx
  NekPaths.cxx
  NekSeries.cxx
  NekSource.cxx
  NekStep.cxx
  PipeLayout.cxx
  Polynomials.cxx
  ResampledGrid.cxx
  RoundSection.cxx
  Section.cxx
  VarianceProbe.cxx)
