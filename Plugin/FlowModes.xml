<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="FlowModes" label="Flow Modes" class="vtkFlowModes">
      <Documentation short_help="Decompose a series into its modes, by POD or DMD."
        long_help="Decompose a series of slices or snapshots into its modes, by POD or DMD.">
        The first output is the grid with the chosen Mode and the Mean. The second is a table with a
        row a mode, by falling Energy, and the third has their coefficients over time. Products are
        weighted by the fluid's volume.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        @GridDomains@
        <InputArrayDomain name="arrays" attribute_type="any"/>
        <Documentation>A series of rectilinear grids or images, with point or cell
        data.</Documentation>
      </InputProperty>
      <StringVectorProperty name="Array" command="SelectArray" number_of_elements="5"
        element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic" default_values_delimiter=";"
        animateable="0">
        <ArrayListDomain name="array_list" input_domain_name="arrays" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The array to decompose. Automatic takes the velocity.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Method" command="SetMethod" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="POD"/>
          <Entry value="1" text="DMD"/>
        </EnumerationDomain>
        <Documentation>POD gives the shapes that hold the most energy of the fluctuations. DMD gives
        shapes that each have one frequency and growth rate, and lists the mean at frequency
        0.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="NumberOfModes" label="Number Of Modes" command="SetNumberOfModes"
        number_of_elements="1" default_values="10">
        <IntRangeDomain name="range" min="1"/>
        <Documentation>The most modes to list. It changes none of them.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Mode" command="SetMode" number_of_elements="1" default_values="0">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>The row of the table whose field is shown, from 0. Choosing another does not
        decompose again.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="TimeRange" label="Time Range" command="SetTimeRange"
        number_of_elements="2" default_values="-1e30 1e30">
        <DoubleRangeDomain name="range"/>
        <Documentation>The first and last time to use, in the data's unit.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Rank" command="SetRank" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>The number of singular vectors in which DMD works: one for the mean, and two
        for each wave. A low rank leaves noise out. 0 takes all that stand above the
        rounding.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Method"
            value="1"/>
        </Hints>
      </IntVectorProperty>
      <PropertyGroup label="0 is automatic">
        <Property name="Rank"/>
      </PropertyGroup>
      <OutputPort name="Mode" index="0"/>
      <OutputPort name="Modes" index="1"/>
      <OutputPort name="Coefficients" index="2"/>
      @Summary@
      <Hints>
        <ShowInMenu category="WallFlow"/>
        <Representation port="0" view="RenderView" type="WallFlowGridRepresentation"/>
        <Representation port="2" view="XYChartView" type="WallFlowChartRepresentation"/>
        <View port="1" type="SpreadSheetView"/>
        <View port="2" type="XYChartView"/>
        <Scene port="0" streamwise_component="1"/>
        <Chart port="2" x="Time" series="Mode0 Mode1 Mode2 Mode3" title="Coefficient"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
