wallflow_add_plain_library(WallFlowCore VTK::CommonCore VTK::ParallelCore VTK::vtksys)
