<ServerManagerConfiguration>
  <!-- A hint can name a view and a representation, but cannot set their properties. These are
       ParaView's line chart with other defaults, for Shared/ProfileChart.xml to name.
       None may derive from another: ParaView applies an override only once. -->
  <ProxyGroup name="views">
    <ContextViewProxy name="WallProfileChartView" label="Wall Profile Chart View"
      class="vtkPVXYChartView" base_proxygroup="views" base_proxyname="XYChartView"
      processes="client|renderserver|dataserver" post_creation="SetChartTypeToLine"
      representation_name="WallProfileRepresentation">
      <Documentation>A line chart with a logarithmic bottom axis.</Documentation>
      <IntVectorProperty name="BottomAxisLogScale" command="SetBottomAxisLogScale" override="1"
        number_of_elements="1" default_values="1">
        <BooleanDomain name="bool"/>
        <Documentation>Makes the bottom axis logarithmic, unless its range holds 0.</Documentation>
      </IntVectorProperty>
    </ContextViewProxy>
  </ProxyGroup>
  <ProxyGroup name="representations">
    <ChartRepresentationProxy name="WallProfileRepresentation" class="vtkXYChartRepresentation"
      base_proxygroup="representations" base_proxyname="XYChartRepresentation"
      processes="client|dataserver|renderserver" post_creation="SetChartTypeToLine">
      <Documentation>Draws the mean velocity over YPlus.</Documentation>
      @ProfileAxis@
      <!-- NoDefault keeps the listed series, and the domain adds all others as hidden. -->
      <StringVectorProperty name="SeriesVisibility" command="SetSeriesVisibility" override="1"
        clean_command="ClearSeriesVisibilities" element_types="2 0" repeat_command="1"
        number_of_elements_per_command="2" number_of_elements="6" default_values_delimiter=";"
        default_values="UPlus;1;U;1;Theta;1">
        <ChartSeriesSelectionDomain name="array_list" hide_partial_arrays="0" default_mode="value"
          default_value="0">
          <RequiredProperties>
            <Property function="Input" name="Input"/>
            <Property function="FieldDataSelection" name="AttributeType"/>
            <Property function="CompositeIndexSelection" name="CompositeDataSetIndex"/>
          </RequiredProperties>
        </ChartSeriesSelectionDomain>
        <Documentation>The columns that are drawn.</Documentation>
        <Hints>
          <NoDefault/>
          <SeriesEditor supports_reordering="1"/>
        </Hints>
      </StringVectorProperty>
    </ChartRepresentationProxy>
    <ChartRepresentationProxy name="ReferenceProfileRepresentation" class="vtkXYChartRepresentation"
      base_proxygroup="representations" base_proxyname="XYChartRepresentation"
      processes="client|dataserver|renderserver" post_creation="SetChartTypeToLine">
      <Documentation>Draws whichever of the main statistics a published table holds.</Documentation>
      @ProfileAxis@
      <StringVectorProperty name="SeriesVisibility" command="SetSeriesVisibility" override="1"
        clean_command="ClearSeriesVisibilities" element_types="2 0" repeat_command="1"
        number_of_elements_per_command="2" number_of_elements="36" default_values_delimiter=";"
        default_values="UPlus;1;uuPlus;1;vvPlus;1;wwPlus;1;uvPlus;1;ProductionPlus;1;DissipationPlus;1;TurbulentTransportPlus;1;PressureTransportPlus;1;ViscousDiffusionPlus;1;uSkewness;1;vSkewness;1;uFlatness;1;wFlatness;1;PressureRmsPlus;1;VorticityXRmsPlus;1;VorticityYRmsPlus;1;VorticityZRmsPlus;1">
        <ChartSeriesSelectionDomain name="array_list" hide_partial_arrays="0" default_mode="value"
          default_value="0">
          <RequiredProperties>
            <Property function="Input" name="Input"/>
            <Property function="FieldDataSelection" name="AttributeType"/>
            <Property function="CompositeIndexSelection" name="CompositeDataSetIndex"/>
          </RequiredProperties>
        </ChartSeriesSelectionDomain>
        <Documentation>The columns that are drawn.</Documentation>
        <Hints>
          <NoDefault/>
          <SeriesEditor supports_reordering="1"/>
        </Hints>
      </StringVectorProperty>
    </ChartRepresentationProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
