target_sources(WallFlowFormats PRIVATE
  ColumnChecks.cxx
  ColumnMapping.cxx
  KnownStatistics.cxx
  OwnTable.cxx
  ProfileDraft.cxx
  ProfileHeader.cxx
  ProfileNames.cxx
  ReferenceProfile.cxx
  TableJoining.cxx)
