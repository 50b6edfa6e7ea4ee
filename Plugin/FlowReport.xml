<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="FlowReport" label="Flow Report" class="vtkFlowReport">
      <Documentation short_help="Describe a simulation, and judge its box, grid and average."
        long_help="Describe a simulation, and judge its box, grid and average.">
        Gives the table with which a paper opens: the Reynolds numbers, the friction, and the box
        and the spacings in wall and Kolmogorov units. Each number that can be judged has its usual
        value in DNS, and a verdict on whether the box is large enough, the grid fine enough, the
        momentum in balance and the average converged.
      </Documentation>
      @PipeOrVelocityInput@
      <DoubleVectorProperty name="Station" command="AddStation" clean_command="RemoveAllStations"
        repeat_command="1" number_of_elements="0" number_of_elements_per_command="1">
        <Documentation>A streamwise position or range, in the data's unit of length, as in Wall
        Profiles.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Span" command="AddSpan" clean_command="RemoveAllSpans"
        repeat_command="1" number_of_elements="0" number_of_elements_per_command="1"
        panel_visibility="advanced">
        <Documentation>A spanwise position or range, in the data's unit of length, as in Wall
        Profiles.</Documentation>
      </DoubleVectorProperty>
      @TimeAverage@
      <IntVectorProperty name="Order" command="SetOrder" number_of_elements="1" default_values="4"
        panel_visibility="advanced">
        @OrderDomain@
      </IntVectorProperty>
      <IntVectorProperty name="Scheme" command="SetScheme" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        @SchemeDomain@
      </IntVectorProperty>
      <PropertyGroup label="Station (empty is automatic)">
        <Property name="Station"/>
      </PropertyGroup>
      <PropertyGroup label="Span (empty takes all)">
        <Property name="Span"/>
      </PropertyGroup>
      @Summary@
      <Hints>
        <ShowInMenu category="WallFlow"/>
        <View type="SpreadSheetView"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
