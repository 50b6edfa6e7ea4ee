# The compiler settings of every target written for this project, which links this privately.
add_library(WallFlowSettings INTERFACE)
target_include_directories(WallFlowSettings INTERFACE "${WallFlow_SOURCE_DIR}")
# Multiply-adds are fused only where the code says so, and so AVX2 and AVX-512 give the same bits.
# The two -fno flags let sqrt and selections vectorise; they change no value.
target_compile_options(WallFlowSettings INTERFACE
  -Wall -Wextra -Wshadow -fopenmp-simd -ffp-contract=off -fno-math-errno -fno-trapping-math
  $<$<BOOL:${WALLFLOW_WARNINGS_AS_ERRORS}>:-Werror>)
# GCC 12.4, which environment.yml brings, takes `vector = { value }` for a copy out of bounds.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.4")
  target_compile_options(WallFlowSettings INTERFACE -Wno-array-bounds -Wno-stringop-overread)
endif()
target_compile_definitions(WallFlowSettings INTERFACE _FILE_OFFSET_BITS=64)
if(WALLFLOW_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all)
  target_compile_options(WallFlowSettings INTERFACE
    ${sanitizers} -O1 -gline-tables-only -Wno-pass-failed)
  target_compile_definitions(WallFlowSettings INTERFACE _GLIBCXX_ASSERTIONS)
  target_link_options(WallFlowSettings INTERFACE ${sanitizers})
endif()

# A static library of plain C++. Each of the FOLDERS lists its sources.
function(wallflow_add_plain_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;LINK")
  add_library(${name} STATIC)
  set_target_properties(${name} PROPERTIES CXX_VISIBILITY_PRESET hidden)
  target_include_directories(${name} PUBLIC "${WallFlow_SOURCE_DIR}")
  target_link_libraries(${name} PUBLIC ${arg_LINK} PRIVATE WallFlowSettings)
  foreach(folder IN LISTS arg_FOLDERS)
    add_subdirectory(${folder})
  endforeach()
endfunction()

# The VTK module of the current folder, linked statically so that the plugin is one file.
# Its CLASSES are wrapped for ParaView; the other SOURCES are helpers.
function(wallflow_add_module name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "LINK" "CLASSES;SOURCES")
  vtk_module_add_module(${name} FORCE_STATIC CLASSES ${arg_CLASSES} SOURCES ${arg_SOURCES})
  vtk_module_link(${name}
    PUBLIC "$<BUILD_INTERFACE:${arg_LINK}>"
    PRIVATE "$<BUILD_INTERFACE:WallFlowSettings>")
endfunction()
