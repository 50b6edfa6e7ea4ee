add_executable(WallFlowClasses
  AccessorsTest.cxx
  FiltersTest.cxx
  ReadersTest.cxx
  SeriesTest.cxx)
target_link_libraries(WallFlowClasses PRIVATE
  WallFlow::Filters WallFlow::Readers WallFlowSettings GTest::gtest_main)
target_compile_definitions(WallFlowClasses PRIVATE WALLFLOW_SOURCES="${PROJECT_SOURCE_DIR}")
add_test(NAME classes COMMAND WallFlowClasses)
set_tests_properties(classes PROPERTIES LABELS units TIMEOUT 300)
