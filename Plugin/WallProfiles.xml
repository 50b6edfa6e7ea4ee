<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="WallProfiles" label="Wall Profiles" class="vtkWallProfiles">
      <Documentation short_help="Average over planes: profiles and the budget of k, in wall units."
        long_help="Average over planes: profiles and the budget of k, in wall units.">
        Gives a table of the mean velocity, the Reynolds stresses, the budget of k, skewness,
        flatness, the rms of pressure and vorticity, anisotropy, the ratios of k-epsilon models, and
        the statistics of a temperature. An average over time has standard errors. u is streamwise,
        v wall-normal and w spanwise. A column whose input is missing is left out.
      </Documentation>
      @VelocityInput@
      <StringVectorProperty name="Plot" number_of_elements="1" default_values="Mean Velocity">
        <StringListDomain name="list">
          <String value="Mean Velocity"/>
          <String value="Stresses"/>
          <String value="Budget"/>
          <String value="Shear Stress"/>
          <String value="Vorticity"/>
          <String value="Pressure"/>
          <String value="Skewness"/>
          <String value="Flatness"/>
          <String value="Model Ratios"/>
          <String value="Anisotropy"/>
          <String value="Temperature"/>
          <String value="Temperature RMS"/>
          <String value="Heat Fluxes"/>
          <String value="Cavitation"/>
          <String value="Budget of uu"/>
          <String value="Budget of vv"/>
          <String value="Budget of ww"/>
          <String value="Budget of uv"/>
        </StringListDomain>
        <Documentation>What the chart draws. Published profiles and wall laws in the same chart
        follow. The table has every column either way. The budget of a single stress needs Stress
        Budgets, and the temperature a Diffusivity.</Documentation>
      </StringVectorProperty>
      @Half@
      <IntVectorProperty name="StressBudgets" label="Stress Budgets" command="SetStressBudgets"
        number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Add the budgets of uu, vv, ww and uv, with pressure-strain and, in a rotating
        frame, the Coriolis term.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Station" command="AddStation" clean_command="RemoveAllStations"
        repeat_command="1" number_of_elements="0" number_of_elements_per_command="1">
        <Documentation>A streamwise position, or the two ends of a range to average over, in the
        data's unit of length. Empty takes all of a periodic stream, and the middle of
        another.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Span" command="AddSpan" clean_command="RemoveAllSpans"
        repeat_command="1" number_of_elements="0" number_of_elements_per_command="1"
        panel_visibility="advanced">
        <Documentation>A spanwise position, whose nearest plane is taken, or the two ends of a range
        to average over, in the data's unit of length. Empty takes the whole span.</Documentation>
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
      @FlowArrays@
      <PropertyGroup label="Station (empty is automatic)">
        <Property name="Station"/>
      </PropertyGroup>
      <PropertyGroup label="Span (empty takes all)">
        <Property name="Span"/>
      </PropertyGroup>
      @Summary@
      <Hints>
        <ShowInMenu category="WallFlow"/>
        <View type="WallProfileChartView"/>
        @ChartHints@
        @ProfileCharts@
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
