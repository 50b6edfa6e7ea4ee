# run.sh configures this to learn whether the system has a compiler, and a ParaView to build against.
cmake_minimum_required(VERSION 3.18)
project(WallFlowProbe LANGUAGES C CXX)
include(../WallFlowParaView.cmake)
