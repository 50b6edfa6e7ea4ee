find_package(GTest REQUIRED)
find_program(WALLFLOW_PVPYTHON pvpython REQUIRED)
set(WALLFLOW_REFERENCE_DATA "${PROJECT_SOURCE_DIR}/../shared/data" CACHE PATH
  "Reference data for the tests; those that need it skip without it")

add_library(WallFlowFuzzTargets STATIC Fuzz/AlteredSums.cxx Fuzz/Targets.cxx)
target_link_libraries(WallFlowFuzzTargets PUBLIC WallFlowFormats WallFlowKernels WallFlowSettings)
if(WALLFLOW_SANITIZE)
  add_executable(WallFlowFuzz Fuzz/Main.cxx)
  target_link_libraries(WallFlowFuzz PRIVATE WallFlowFuzzTargets -fsanitize=fuzzer)
endif()

add_subdirectory(Units)
add_subdirectory(Classes)

add_library(WallFlowFloors MODULE Benchmarks/Floors.cxx)
target_link_libraries(WallFlowFloors PRIVATE WallFlowCore WallFlowSettings)

set(environment "WALLFLOW_PLUGIN=$<TARGET_FILE:WallFlow>"
  "WALLFLOW_REFERENCE_DATA=${WALLFLOW_REFERENCE_DATA}" PYTHONDONTWRITEBYTECODE=1)

# Each test_*.py is one CTest test. Plugin/run.py says when it counts as skipped.
# They are not listed, since one that was left out would go unnoticed.
file(GLOB scripts CONFIGURE_DEPENDS Plugin/test_*.py)
foreach(script IN LISTS scripts)
  get_filename_component(module "${script}" NAME_WE)
  string(REGEX REPLACE "^test_" "" name "${module}")
  add_test(NAME ${name}
    COMMAND "${WALLFLOW_PVPYTHON}" --disable-registry "${CMAKE_CURRENT_SOURCE_DIR}/Plugin/run.py" ${module})
  set_tests_properties(${name} PROPERTIES LABELS plugin TIMEOUT 1500 SKIP_RETURN_CODE 77
    ENVIRONMENT "${environment}")
endforeach()
# The longest start first.
set_tests_properties(host ranks killed_jobs gui PROPERTIES COST 100)
