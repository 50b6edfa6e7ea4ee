<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CavitationSweep" label="Cavitation Sweep" class="vtkCavitationSweep">
      <Documentation short_help="Chart the cavitating fraction against one setting."
        long_help="Chart the cavitating fraction against one setting.">
        Varies one setting of the Cavitation Threshold upstream, and gives the cavitating fraction
        and the number of sites for each value, from one pass over the data. Inception is the value
        at which cavitation begins.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        @GridDomains@
        <WallFlowFieldDataDomain name="CavitationSettings"/>
        <Documentation>The output of Cavitation Threshold.</Documentation>
      </InputProperty>
      <IntVectorProperty name="Vary" command="SetVary" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Kcrit"/>
          <Entry value="1" text="Wall Velocity"/>
          <Entry value="2" text="Ambient Pressure"/>
          <Entry value="3" text="Water Temperature"/>
        </EnumerationDomain>
        <Documentation>The setting to vary. The others stay as they are in Cavitation
        Threshold.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Range" command="SetRange" number_of_elements="2"
        default_values="0 0">
        <DoubleRangeDomain name="range"/>
        <Documentation>The first and last value: no unit, m/s, Pa or degrees Celsius. Both 0 chooses
        a range around the onset.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="NumberOfValues" label="Number Of Values" command="SetNumberOfValues"
        number_of_elements="1" default_values="101">
        <IntRangeDomain name="range" min="2"/>
        <Documentation>The number of rows.</Documentation>
      </IntVectorProperty>
      @TimeAverage@
      <PropertyGroup label="Both 0 is automatic">
        <Property name="Range"/>
      </PropertyGroup>
      @Summary@
      <Hints>
        <ShowInMenu category="WallFlow"/>
        <View type="XYChartView"/>
        @ChartHints@
        <Chart x="Kcrit WallVelocity AmbientPressure WaterTemperature" series="CavitatingFraction"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
