# Properties that several proxies share stand once, in Shared/NAME.xml. A proxy file names them
# as @NAME@. ParaView's own inheritance would leave them out of the help pages.
set(fragments
  PressureArray # before FlowArrays, which names it
  ChartHints
  FieldReader
  FlowArrays
  GridDomains
  GridHints
  Half
  OrderDomain
  PressureKind
  ProfileCharts
  SchemeDomain
  SiteChoice
  Summary
  SurfaceHints
  TimeAverage
  VelocityInput)
foreach(name IN LISTS fragments)
  file(READ "Shared/${name}.xml" ${name})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "Shared/${name}.xml")
endforeach()
foreach(name IN LISTS fragments)
  string(CONFIGURE "${${name}}" ${name} @ONLY) # a fragment may name another
endforeach()
# For the filters that also take a pipe's own mesh.
string(REPLACE "</DataTypeDomain>" "  <DataType value=\"vtkUnstructuredGrid\"/>\n</DataTypeDomain>"
  PipeOrVelocityInput "${VelocityInput}")
string(REPLACE "a curved grid from" "a curved grid or a pipe from"
  PipeOrVelocityInput "${PipeOrVelocityInput}")

set(proxies
  CavitationMap.xml
  CavitationSites.xml
  CavitationSweep.xml
  CavitationThreshold.xml
  CavitationTracks.xml
  CouetteReader.xml
  Display.xml
  FlowModes.xml
  FlowReport.xml
  FlowSetup.xml
  FrequencySpectrum.xml
  HomogeneousAverage.xml
  JointPDF.xml
  NekReader.xml
  Quadrants.xml
  ReferenceProfileReader.xml
  Results.xml
  ShearLayer.xml
  Spectra.xml
  StrainInvariants.xml
  SunfluidhGridReader.xml
  SunfluidhProbeReader.xml
  SunfluidhReader.xml
  VortexSurfaces.xml
  WallLaw.xml
  WallProfiles.xml
  WallShear.xml
  WallUnits.xml)
foreach(proxy IN LISTS proxies)
  configure_file("${proxy}" "${proxy}" @ONLY)
  file(MD5 "${CMAKE_CURRENT_BINARY_DIR}/${proxy}" digest)
  string(APPEND digests "${digest}")
endforeach()
# ParaView's rules for the help pages do not notice that a proxy has changed.
if(NOT digests STREQUAL WALLFLOW_HELP_DIGESTS)
  file(REMOVE_RECURSE "${CMAKE_CURRENT_BINARY_DIR}/paraview_help")
  set(WALLFLOW_HELP_DIGESTS "${digests}" CACHE INTERNAL "The proxies that the help describes")
endif()
list(TRANSFORM proxies PREPEND "${CMAKE_CURRENT_BINARY_DIR}/")

vtk_encode_string(INPUT wallflow.py NAME WallFlowPythonSource BINARY NUL_TERMINATE
  HEADER_OUTPUT python_header SOURCE_OUTPUT python_source)

paraview_add_plugin(WallFlow
  VERSION "${PROJECT_VERSION}"
  REQUIRED_ON_CLIENT
  REQUIRED_ON_SERVER
  MODULES WallFlow::Common WallFlow::Readers WallFlow::Filters WallFlow::Results WallFlow::Display
  MODULE_FILES
    "${PROJECT_SOURCE_DIR}/Common/vtk.module"
    "${PROJECT_SOURCE_DIR}/Readers/vtk.module"
    "${PROJECT_SOURCE_DIR}/Filters/vtk.module"
    "${PROJECT_SOURCE_DIR}/Results/vtk.module"
    "${CMAKE_CURRENT_SOURCE_DIR}/Display/vtk.module"
  SOURCES PythonModule.cxx "${python_header}" "${python_source}"
  INITIALIZERS WallFlowStartDisplay WallFlowRegisterPythonModule
  EXTRA_INCLUDES Plugin/Display/Start.h Plugin/PythonModule.h
  SERVER_MANAGER_XML ${proxies})

# ParaView's install rules would add the static archives that the plugin already holds. This drops
# those rules; WallFlowPackage.cmake has the ones that are needed.
set_property(DIRECTORY PROPERTY EXCLUDE_FROM_ALL ON)
set_property(TARGET WallFlow PROPERTY EXCLUDE_FROM_ALL OFF)
