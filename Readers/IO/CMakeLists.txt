target_sources(WallFlowFormats PRIVATE
  ColumnNames.cxx
  InputFile.cxx
  LooseTable.cxx
  NumberTable.cxx
  ReadAhead.cxx
  StepTimes.cxx
  TextFile.cxx
  TileReading.cxx)
