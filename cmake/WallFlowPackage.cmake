# One search path serves the built and the installed plugin. To make room for another, CMake would
# pad it with empty entries, each of which means the working folder.
set_target_properties(WallFlow PROPERTIES
  BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH "" INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS WallFlow LIBRARY DESTINATION lib/WallFlow)
install(FILES README.md DESTINATION share/WallFlow)
install(DIRECTORY docs Examples Data DESTINATION share/WallFlow
  PATTERN __pycache__ EXCLUDE)

# The one folder whose plugins ParaView loads unasked is "plugins", beside its programs.
set(link "${PROJECT_BINARY_DIR}/autoload/WallFlow.so")
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/autoload")
file(CREATE_LINK ../../lib/WallFlow/WallFlow.so "${link}" SYMBOLIC)
install(FILES "${link}" DESTINATION bin/plugins)

set(CPACK_GENERATOR TGZ)
set(CPACK_PACKAGE_FILE_NAME
  "WallFlow-${PROJECT_VERSION}-ParaView-${ParaView_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "ParaView plugin for wall-bounded turbulence")
set(CPACK_PACKAGE_DESCRIPTION
  "Readers for Couette and Sunfluidh, and filters for vortices, cavitation,\nwall units and statistics.")

# A .deb makes sense only for a ParaView that came in one.
find_program(WALLFLOW_DPKG_SHLIBDEPS dpkg-shlibdeps)
if(WALLFLOW_DPKG_SHLIBDEPS AND ParaView_DIR MATCHES "^(/usr)?/lib/")
  list(APPEND CPACK_GENERATOR DEB)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_MAINTAINER "The WallFlow project")
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # ParaView refuses a plugin that was built for another minor version.
  math(EXPR next_minor "${ParaView_VERSION_MINOR} + 1")
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "paraview (>= ${ParaView_VERSION}), paraview (<< ${ParaView_VERSION_MAJOR}.${next_minor}~)")
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "python3-paraview, python3-numpy, python3-matplotlib")
endif()
include(CPack)
