install(FILES README.md DESTINATION share/WallFlow COMPONENT paraview_plugins)
install(DIRECTORY docs Examples Data DESTINATION share/WallFlow COMPONENT paraview_plugins
  PATTERN __pycache__ EXCLUDE)

set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_FILE_NAME
  "WallFlow-${PROJECT_VERSION}-ParaView-${ParaView_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};WallFlow;paraview_plugins;/")
include(CPack)
