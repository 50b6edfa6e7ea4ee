target_sources(WallFlowFormats PRIVATE
  CellFaces.cxx
  Hexahedron.cxx
  Namelist.cxx
  SunfluidhArrays.cxx
  SunfluidhFlow.cxx
  SunfluidhGhosts.cxx
  SunfluidhGrid.cxx
  SunfluidhGridFile.cxx
  SunfluidhHeader.cxx
  SunfluidhMesh.cxx
  SunfluidhNames.cxx
  SunfluidhProbes.cxx
  SunfluidhRun.cxx
  SunfluidhSeries.cxx
  SunfluidhSetup.cxx
  SunfluidhSource.cxx)
