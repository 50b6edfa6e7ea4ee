target_sources(WallFlowFormats PRIVATE
  ColumnNames.cxx
  InputFile.cxx
  LooseTable.cxx
  NumberTable.cxx
  PlainNumbers.cxx
  ReadAhead.cxx
  StepTimes.cxx
  TextFile.cxx
  TileReading.cxx)
