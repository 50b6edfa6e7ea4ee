<ServerManagerConfiguration>
  <!-- ParaView's own views and representations, with the additions in Display/. A property whose
  first value depends on the data has no default, so that a trace and a Python state always hold it. -->
  <ProxyGroup name="views">
    <ContextViewProxy name="WallProfileChartView" label="Wall Profile Chart View"
      class="vtkPVXYChartView" base_proxygroup="views" base_proxyname="XYChartView"
      processes="client|renderserver|dataserver" post_creation="SetChartTypeToLine"
      representation_name="XYChartRepresentation">
      <Documentation>A line chart with a logarithmic bottom axis.</Documentation>
      <IntVectorProperty name="BottomAxisLogScale" command="SetBottomAxisLogScale" override="1"
        number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Make the bottom axis logarithmic.</Documentation>
      </IntVectorProperty>
    </ContextViewProxy>
    <ContextViewProxy name="WallFlowMapView" label="Map View" class="vtkPVXYChartView"
      base_proxygroup="views" base_proxyname="XYChartView" skip_plotable_check="1"
      processes="client|renderserver|dataserver" post_creation="SetChartTypeToLine"
      representation_name="WallFlowMapRepresentation">
      <Documentation>A chart that holds a map, such as that of Spectra.</Documentation>
      <Hints>
        <ShowOneRepresentationAtATime type="WallFlowMapRepresentation"/>
      </Hints>
    </ContextViewProxy>
  </ProxyGroup>
  <ProxyGroup name="representations">
    <WallFlowChartProxy name="WallFlowChartRepresentation"
      class="vtkWallFlowChartRepresentation" base_proxygroup="representations"
      base_proxyname="XYChartRepresentation" processes="client|dataserver|renderserver"
      post_creation="SetChartTypeToLine">
      <Documentation>Draws the columns of a WallFlow table.</Documentation>
      <!-- Fixed, since after Redo the panel would choose among the data of a stage that has not run. -->
      <IntVectorProperty name="AttributeType" command="SetFieldAssociation" override="1"
        number_of_elements="1" default_values="6" panel_visibility="never">
        <EnumerationDomain name="enum">
          <Entry value="6" text="Row Data"/>
        </EnumerationDomain>
      </IntVectorProperty>
      <IntVectorProperty name="UseIndexForXAxis" command="SetUseIndexForXAxis" override="1"
        number_of_elements="1" default_values="none">
        <ChartUseIndexForAxisDomain name="bool">
          <RequiredProperties>
            <Property function="ArraySelection" name="XArrayName"/>
          </RequiredProperties>
        </ChartUseIndexForAxisDomain>
        <Documentation>Draw against the row's number, in place of a column.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="LossesBelowZero" label="Losses Below Zero"
        command="SetLossesBelowZero" number_of_elements="1" default_values="none"
        panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Draw the dissipation, which the table holds as positive, below 0.
        </Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="ErrorBand" label="Error Band" command="SetErrorBand"
        number_of_elements="1" default_values="2" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>For a column that has a standard error: how many of them its band reaches to
        each side.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Barycentric" command="SetBarycentric" number_of_elements="1"
        default_values="0" panel_visibility="never">
        <Documentation>Draw Isotropic against OneComponent in the barycentric triangle.
        </Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="PositiveOnly" command="SetPositiveOnly" number_of_elements="1"
        default_values="0" panel_visibility="never"/>
      <StringVectorProperty name="AbscissaRange" command="SetAbscissaRange" number_of_elements="1"
        default_values="" panel_visibility="never"/>
      <StringVectorProperty name="Notice" command="SetNotice" number_of_elements="1"
        default_values="" panel_visibility="never"/>
      <StringVectorProperty name="SourceName" command="SetSourceName" number_of_elements="1"
        default_values="" panel_visibility="never"/>
    </WallFlowChartProxy>

    <WallFlowChartProxy name="WallFlowMapRepresentation"
      class="vtkWallFlowMapRepresentation" processes="client|dataserver|renderserver">
      <Documentation>Draws an array of a flat grid as a map.</Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <DataTypeDomain name="input_type" composite_data_supported="0">
          <DataType value="vtkRectilinearGrid"/>
          <DataType value="vtkImageData"/>
        </DataTypeDomain>
        <InputArrayDomain name="scalars" attribute_type="any" number_of_components="1"/>
      </InputProperty>
      <IntVectorProperty name="Visibility" command="SetVisibility" number_of_elements="1"
        default_values="1" panel_visibility="never"/>
      <StringVectorProperty name="Array" command="SelectArray" number_of_elements="5"
        element_types="0 0 0 0 2">
        <ArrayListDomain name="array_list" input_domain_name="scalars">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The array to draw.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="LogarithmicColors" label="Logarithmic Colors"
        command="SetLogarithmicColors" number_of_elements="1" default_values="none">
        <BooleanDomain name="bool"/>
        <Documentation>Colour by the logarithm, over at most five decades unless Color Range is set.
        Values that are not positive stay blank.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="ColorRange" label="Color Range" command="SetColorRange"
        number_of_elements="2" default_values="0 0">
        <Documentation>The values at the ends of the colour bar, in the array's unit. Both 0 takes
        them from the data.</Documentation>
      </DoubleVectorProperty>
      <PropertyGroup label="Both 0 is automatic">
        <Property name="ColorRange"/>
      </PropertyGroup>
      <IntVectorProperty name="CoordinatesAreLogarithms" command="SetCoordinatesAreLogarithms"
        number_of_elements="1" default_values="0" panel_visibility="never"/>
      <IntVectorProperty name="HideLastColumn" command="SetHideLastColumn" number_of_elements="1"
        default_values="0" panel_visibility="never"/>
      <IntVectorProperty name="HideLastRow" command="SetHideLastRow" number_of_elements="1"
        default_values="0" panel_visibility="never"/>
      <StringVectorProperty name="BottomQuantity" command="SetBottomQuantity"
        number_of_elements="1" default_values="x" panel_visibility="never"/>
      <StringVectorProperty name="LeftQuantity" command="SetLeftQuantity" number_of_elements="1"
        default_values="y" panel_visibility="never"/>
      <IntVectorProperty name="ZeroDiscriminant" command="SetZeroDiscriminant"
        number_of_elements="1" default_values="0" panel_visibility="never"/>
    </WallFlowChartProxy>

    <RepresentationProxy name="WallFlowPlanesRepresentation" class="vtkWallFlowPlanesRepresentation"
      base_proxygroup="representations" base_proxyname="SurfaceRepresentation"
      processes="client|renderserver|dataserver">
      <Documentation>Three planes of a grid.</Documentation>
      <DoubleVectorProperty name="PlanePositions" label="Plane Positions"
        command="SetPlanePositions" number_of_elements="3" default_values="none">
        <Documentation>Where the planes lie along x, y and z, from 0 at the lowest coordinate to 1
        at the highest, evenly in the grid's index. -1 leaves a plane out.</Documentation>
      </DoubleVectorProperty>
    </RepresentationProxy>
    <RepresentationProxy name="WallFlowBodiesRepresentation" class="vtkWallFlowBodiesRepresentation"
      base_proxygroup="representations" base_proxyname="SurfaceRepresentation"
      processes="client|renderserver|dataserver">
      <Documentation>The outline of a grid, and the walls of the solids in it.</Documentation>
    </RepresentationProxy>
    <WallFlowGridProxy name="WallFlowGridRepresentation"
      class="vtkWallFlowGridRepresentation" base_proxygroup="representations"
      base_proxyname="UniformGridRepresentation" processes="client|renderserver|dataserver">
      <Documentation>Adds Planes and Bodies to the ways of drawing a grid.</Documentation>
      <RepresentationType subproxy="PlanesRepresentation" subtype="Surface" text="Planes"/>
      <RepresentationType subproxy="BodiesRepresentation" subtype="Surface" text="Bodies"/>
      <SubProxy>
        <Proxy name="BodiesRepresentation" proxygroup="representations"
          proxyname="WallFlowBodiesRepresentation"/>
        <ShareProperties subproxy="SurfaceRepresentation">
          <Exception name="Input"/>
          <Exception name="Visibility"/>
        </ShareProperties>
      </SubProxy>
      <SubProxy>
        <Proxy name="PlanesRepresentation" proxygroup="representations"
          proxyname="WallFlowPlanesRepresentation"/>
        <ShareProperties subproxy="SurfaceRepresentation">
          <Exception name="Input"/>
          <Exception name="Visibility"/>
        </ShareProperties>
        <ExposedProperties>
          <PropertyGroup label="Planes (x, y, z from 0 to 1)">
            <Property name="PlanePositions" panel_visibility="default"/>
            <Hints>
              <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
                property="Representation" value="Planes"/>
            </Hints>
          </PropertyGroup>
        </ExposedProperties>
      </SubProxy>
    </WallFlowGridProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
