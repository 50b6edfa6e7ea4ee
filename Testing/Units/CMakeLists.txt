add_executable(WallFlowUnits
  AccumulatorTest.cxx
  CouetteHeaderTest.cxx
  GradientTest.cxx
  MachineTest.cxx
  MaskBoundaryTest.cxx
  PiecesTest.cxx
  PositionsTest.cxx
  PropertyTest.cxx
  ReferenceProfileTest.cxx
  RolesTest.cxx
  SitesTest.cxx
  StandardErrorTest.cxx
  StatisticsTest.cxx
  SunfluidhTest.cxx
  TensorTest.cxx
  TextTest.cxx
  WallLawTest.cxx)
target_link_libraries(WallFlowUnits PRIVATE
  WallFlowFuzzTargets WallFlowKernels VTK::FiltersCore GTest::gtest_main)
target_compile_definitions(WallFlowUnits PRIVATE
  WALLFLOW_SEEDS="${PROJECT_SOURCE_DIR}/Testing/Fuzz/Seeds")
add_test(NAME units COMMAND WallFlowUnits)
set_tests_properties(units PROPERTIES LABELS units TIMEOUT 300)
