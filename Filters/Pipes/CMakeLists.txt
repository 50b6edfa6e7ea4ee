target_sources(WallFlowKernels PRIVATE
  Pipe.cxx
  PipeWall.cxx
  Rings.cxx)
