wallflow_add_module(WallFlow::Results
  LINK WallFlowFormats
  CLASSES
    vtkWallFlowArraySource
    vtkWallFlowCollector
    vtkWallFlowTableWriter
  SOURCES
    Collection.cxx
    ColumnMeanings.cxx)
vtk_module_link(WallFlow::Results PRIVATE "$<BUILD_INTERFACE:WallFlowKernels>")
set_source_files_properties(vtkWallFlowTableWriter.cxx PROPERTIES
  COMPILE_DEFINITIONS "WALLFLOW_VERSION=\"${WallFlow_VERSION}\"")
