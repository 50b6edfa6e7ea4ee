wallflow_add_module(WallFlow::Readers
  LINK WallFlowFormats
  CLASSES
    vtkCouetteReader
    vtkNekReader
    vtkReferenceProfileReader
    vtkSunfluidhGridReader
    vtkSunfluidhProbeReader
    vtkSunfluidhReader
    vtkWallFlowFieldReader
  SOURCES
    ElementCells.cxx
    FieldPiece.cxx)
