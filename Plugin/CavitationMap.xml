<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CavitationMap" label="Cavitation Map" class="vtkCavitationMap">
      <Documentation short_help="Map cavitation over wall velocity and water temperature."
        long_help="Map cavitation over wall velocity and water temperature.">
        Gives the cavitating fraction and the number of sites that the Cavitation Threshold upstream
        would give at each wall velocity and water temperature, from one pass over the data. Gap is
        the distance between the walls, in metres, that gives the data's Reynolds number there. The
        map shows the line of inception, and where the water boils.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        @GridDomains@
        <WallFlowFieldDataDomain name="CavitationSettings"/>
        <Documentation>The output of Cavitation Threshold.</Documentation>
      </InputProperty>
      <DoubleVectorProperty name="VelocityRange" label="Velocity Range" command="SetVelocityRange"
        number_of_elements="2" default_values="0 0">
        <DoubleRangeDomain name="range"/>
        <Documentation>The lowest and highest wall velocity, in m/s. Both 0 runs from half to twice
        that of Cavitation Threshold.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="TemperatureRange" label="Temperature Range"
        command="SetTemperatureRange" number_of_elements="2" default_values="0 0">
        <DoubleRangeDomain name="range"/>
        <Documentation>The lowest and highest water temperature, in degrees Celsius. Both 0 runs from
        before the onset to just past boiling.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="NumberOfValues" label="Number Of Values" command="SetNumberOfValues"
        number_of_elements="1" default_values="101">
        <IntRangeDomain name="range" min="2"/>
        <Documentation>The number of points along each axis, at most 1000.</Documentation>
      </IntVectorProperty>
      @TimeAverage@
      <PropertyGroup label="Ranges (both 0 is automatic)">
        <Property name="VelocityRange"/>
        <Property name="TemperatureRange"/>
      </PropertyGroup>
      @Summary@
      <Hints>
        @SurfaceHints@
        <View type="WallFlowMapView"/>
        <PipelineIcon name="XYChartView"/>
        <Map x="WallVelocity" y="WaterTemperature" array="CavitatingFraction" LogarithmicColors="1"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
