target_sources(WallFlowFormats PRIVATE
  CellBalance.cxx
  CentredContinuity.cxx
  CouetteParameters.cxx
  CouettePaths.cxx
  CouetteSource.cxx
  FluxContinuity.cxx
  HeaderTokens.cxx
  MeshProportions.cxx
  VelFile.cxx
  VelMesh.cxx
  VelShapeSearch.cxx
  VelSlotSearch.cxx)
