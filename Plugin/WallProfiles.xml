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
      @PipeOrVelocityInput@
      <StringVectorProperty name="Plot" number_of_elements="1" default_values="Mean Velocity">
        <StringListDomain name="list">
          <String value="Mean Velocity"/>
          <String value="Stresses"/>
          <String value="Budget"/>
          <String value="Shear Stress"/>
          <String value="Energy"/>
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
          <String value="Semi-Local Velocity"/>
          <String value="Density and Viscosity"/>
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
      <IntVectorProperty name="Units" command="SetUnits" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Wall"/>
          <Entry value="1" text="Outer"/>
        </EnumerationDomain>
        <Documentation>Outer adds columns over an outer length and velocity, and draws those. They
        hold where the wall's shear vanishes, as in a separated flow.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="LengthScale" label="Length Scale" command="SetLengthScale"
        number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The outer length, in the data's unit. 0 takes half the gap, or with one wall
        the height of the grid.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Units"
            value="1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="VelocityScale" label="Velocity Scale" command="SetVelocityScale"
        number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The outer velocity, in the data's unit. 0 takes the bulk velocity between two
        walls, and else the greatest mean velocity.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Units"
            value="1"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="Decomposition" command="SetDecomposition" number_of_elements="1"
        default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Plane"/>
          <Entry value="1" text="Double"/>
        </EnumerationDomain>
        <Documentation>Plane takes fluctuations about the mean of each plane. Double, for rough
        walls, takes them about each sample's own mean in time, and gives the covariances of those
        means as dispersive stresses. One snapshot is its own mean.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="VirtualOrigin" label="Virtual Origin" command="SetVirtualOrigin"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range"/>
        <Documentation>How far into the fluid y = 0 lies, in the data's unit of length. On a rough
        wall it counts from the troughs.</Documentation>
      </DoubleVectorProperty>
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
      <PropertyGroup label="Units (a scale of 0 is automatic)">
        <Property name="Units"/>
        <Property name="LengthScale"/>
        <Property name="VelocityScale"/>
      </PropertyGroup>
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
        <Chart when="Plot" is="Mean Velocity" x="YOuter" series="UOuter"/>
        <Chart when="Plot" is="Stresses" x="YOuter" series="uuOuter vvOuter wwOuter uvOuter
          uuDispersiveOuter vvDispersiveOuter wwDispersiveOuter uvDispersiveOuter"
          title="Reynolds stresses $\overline{u_i u_j} / U_o^2$"/>
        <Chart when="Plot" is="Budget" x="YOuter" title="Loss and gain of $k$, over $U_o^3 / L_o$"
          series="ProductionOuter DissipationOuter TurbulentTransportOuter PressureTransportOuter
          ViscousDiffusionOuter ModelledDissipationOuter ModelledTransportOuter BudgetResidualOuter"/>
        <Chart when="Plot" is="Shear Stress" x="YOuter" title="Shear stresses $\tau / U_o^2$"
          series="ViscousStressOuter uvOuter uvDispersiveOuter ModelledStressOuter TotalStressOuter"/>
        <Chart when="Plot" is="Energy" x="YOuter" series="kOuter kDispersiveOuter ModelledEnergyOuter"
          title="Kinetic energy $k / U_o^2$"/>
        <Chart when="Plot" is="Vorticity" x="YOuter" title="Vorticity $\omega_\mathrm{rms} L_o / U_o$"
          series="VorticityXRmsOuter VorticityYRmsOuter VorticityZRmsOuter"/>
        <Chart when="Plot" is="Pressure" x="YOuter" series="PressureRmsOuter"/>
        <Chart when="Plot" is="Budget of uu" x="YOuter"
          title="Loss and gain of $\overline{uu}$, over $U_o^3 / L_o$"
          series="uuProductionOuter uuDissipationOuter uuPressureStrainOuter uuTurbulentTransportOuter
          uuPressureTransportOuter uuViscousDiffusionOuter uuCoriolisOuter uuConvectionOuter uuModelledDissipationOuter
          uuModelledTransportOuter uuBudgetResidualOuter"/>
        <Chart when="Plot" is="Budget of vv" x="YOuter"
          title="Loss and gain of $\overline{vv}$, over $U_o^3 / L_o$"
          series="vvProductionOuter vvDissipationOuter vvPressureStrainOuter vvTurbulentTransportOuter
          vvPressureTransportOuter vvViscousDiffusionOuter vvCoriolisOuter vvConvectionOuter vvModelledDissipationOuter
          vvModelledTransportOuter vvBudgetResidualOuter"/>
        <Chart when="Plot" is="Budget of ww" x="YOuter"
          title="Loss and gain of $\overline{ww}$, over $U_o^3 / L_o$"
          series="wwProductionOuter wwDissipationOuter wwPressureStrainOuter wwTurbulentTransportOuter
          wwPressureTransportOuter wwViscousDiffusionOuter wwCoriolisOuter wwConvectionOuter wwModelledDissipationOuter
          wwModelledTransportOuter wwBudgetResidualOuter"/>
        <Chart when="Plot" is="Budget of uv" x="YOuter"
          title="Loss and gain of $\overline{uv}$, over $U_o^3 / L_o$"
          series="uvProductionOuter uvDissipationOuter uvPressureStrainOuter uvTurbulentTransportOuter
          uvPressureTransportOuter uvViscousDiffusionOuter uvCoriolisOuter uvConvectionOuter uvModelledDissipationOuter
          uvModelledTransportOuter uvBudgetResidualOuter"/>
        @ProfileCharts@
        <NoData when="Plot" is="Cavitation"
          why="Nothing has been tested for cavitation. Put Cavitation Threshold before Wall
          Profiles."/>
        <NoData without="YPlus YOuter" why="No mean flow shears the wall, so there are no wall
          units. With Units on Outer, the statistics of the velocity and the pressure are drawn
          without them."/>
        <NoData when="Plot" is="Temperature|Temperature RMS|Heat Fluxes"
          why="This Plot needs a Temperature and its Diffusivity, which Flow Setup sets, and a wall
          with shear and a heat flux. The heat fluxes also need a uniform fluid."/>
        <NoData when="Plot" is="Semi-Local Velocity|Density and Viscosity"
          why="This Plot is for a fluid whose density or viscosity varies. If yours does, choose its
          Density Array or Viscosity Array in Flow Setup."/>
        <NoData when="Plot" is="Pressure"
          why="The input has no snapshot of the pressure. Tick it in the reader, or choose the
          Pressure in Flow Setup."/>
        <NoData when="Plot" is="Budget of uu|Budget of vv|Budget of ww|Budget of uv"
          why="Tick Stress Budgets for this Plot. It also needs snapshots of all three components, a
          uniform fluid, and Decomposition on Plane."/>
        <NoData why="This Plot needs more than the input has: snapshots of all three components,
          Decomposition on Plane, and for a budget a uniform fluid."/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
