cmake_minimum_required(VERSION 3.18)
project(WallFlow VERSION 1.2.0 LANGUAGES C CXX)

option(BUILD_TESTING "Build the tests and benchmarks (needs GoogleTest)" OFF)
option(WALLFLOW_WARNINGS_AS_ERRORS "Treat compiler warnings as errors" OFF)
option(WALLFLOW_SANITIZE "Build the units and the fuzzer under ASan and UBSan (needs Clang)" OFF)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/WallFlowParaView.cmake)
include(cmake/WallFlowTargets.cmake)

set(BUILD_SHARED_LIBS ON)
set(CMAKE_INSTALL_LIBDIR lib)
include(GNUInstallDirs)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/archives")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

wallflow_add_plain_library(WallFlowCore
  FOLDERS Common/Core
  LINK VTK::CommonCore VTK::ParallelCore VTK::vtksys ${CMAKE_DL_LIBS})
wallflow_add_plain_library(WallFlowFormats
  FOLDERS Readers/IO Readers/Couette Readers/Nek Readers/Sunfluidh Readers/ReferenceProfile
  LINK WallFlowCore)
wallflow_add_plain_library(WallFlowKernels
  FOLDERS Filters/Roles Filters/Grid Filters/Derivatives Filters/Checks Filters/Walls
    Filters/Setup Filters/Pipes Filters/Statistics Filters/Saving Filters/ShearLayers
    Filters/Cavitation Filters/Surfaces Filters/TimeSeries
  LINK WallFlowCore VTK::CommonDataModel VTK::CommonMath VTK::zlib)
include(cmake/WallFlowFFTW.cmake)

# ParaView adds the folder of the scanned file as a subdirectory, hence the link in Plugin/.
paraview_plugin_scan(
  PLUGIN_FILES "${PROJECT_SOURCE_DIR}/Plugin/paraview.plugin"
  PROVIDES_PLUGINS plugins
  ENABLE_BY_DEFAULT ON
  HIDE_PLUGINS_FROM_CACHE ON)
paraview_plugin_build(PLUGINS ${plugins} INSTALL_HEADERS OFF LIBRARY_DESTINATION lib)

include(cmake/WallFlowPackage.cmake)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(Testing)
endif()
