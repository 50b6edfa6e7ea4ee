target_sources(WallFlowKernels PRIVATE
  FirstRelease.cxx
  RoleAssignment.cxx
  Roles.cxx)
