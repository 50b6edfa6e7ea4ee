wallflow_add_module(WallFlow::Common
  LINK WallFlowCore
  CLASSES
    vtkWallFlowAlgorithm
  SOURCES
    Arrays.cxx
    CurvedGrids.cxx
    RecordStorage.cxx
    Request.cxx)
