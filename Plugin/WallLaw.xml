<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="WallLaw" label="Wall Law" class="vtkWallLaw">
      <Documentation short_help="Tabulate a law of the wall."
        long_help="Tabulate a law of the wall or a Falkner-Skan profile, to draw beside data.">
        Gives a table of YPlus, UPlus and TPlus, evenly spaced in log y+. Falkner-Skan gives Eta, U
        and Theta instead, with WallGradient and ThermalWallGradient as single values. Boundary
        Layer also gives ReTau and SkinFriction.
      </Documentation>
      <IntVectorProperty name="Law" command="SetLaw" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Log Law"/>
          <Entry value="1" text="Viscous Sublayer"/>
          <Entry value="2" text="Spalding"/>
          <Entry value="3" text="Van Driest"/>
          <Entry value="4" text="Boundary Layer"/>
          <Entry value="5" text="Falkner-Skan"/>
        </EnumerationDomain>
        <Documentation>Log Law is U+ = ln(y+) / Kappa + B, and Viscous Sublayer is U+ = y+. Spalding
        and Van Driest join the two. Boundary Layer is Van Driest under a power law that reaches the
        free stream. Falkner-Skan is the laminar layer under a free stream U ~ x^m.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Kappa" label="Kappa" command="SetKappa"
        number_of_elements="1" default_values="0.4">
        <DoubleRangeDomain name="range" min="0.01"/>
        <Documentation>Von Karman's constant, without unit.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Law"
            values="0 2 3 4"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="B" label="B" command="SetB"
        number_of_elements="1" default_values="5.5">
        <DoubleRangeDomain name="range" min="-30"/>
        <Documentation>The intercept of the log law, in units of u_tau.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Law"
            values="0 2"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="APlus" label="A Plus" command="SetAPlus"
        number_of_elements="1" default_values="26">
        <DoubleRangeDomain name="range" min="0.001"/>
        <Documentation>Van Driest's damping length, in wall units.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Law"
            values="3 4"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="ReTheta" label="Re Theta" command="SetReTheta"
        number_of_elements="1" default_values="1000">
        <DoubleRangeDomain name="range" min="10"/>
        <Documentation>The Reynolds number of the free stream and the momentum thickness, without
        unit. The friction law suits 300 to 30000.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Law"
            values="4"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Exponent" label="Exponent" command="SetExponent"
        number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="-0.0904285"/>
        <Documentation>m in the free stream U ~ x^m, without unit: 0 is a flat plate and 1 a
        stagnation point. The flow separates at -0.0904.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Law"
            values="5"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Prandtl" label="Prandtl" command="SetPrandtl"
        number_of_elements="1" default_values="0.71">
        <DoubleRangeDomain name="range" min="0.0001"/>
        <Documentation>The fluid's Prandtl number, without unit: 0.71 for air, about 7 for water. It
        sets TPlus or Theta only.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="TurbulentPrandtl" label="Turbulent Prandtl" command="SetTurbulentPrandtl"
        number_of_elements="1" default_values="0.85" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0.01"/>
        <Documentation>Eddy viscosity over eddy diffusivity of heat, without unit. It sets TPlus
        only.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Law"
            values="0 2 3 4"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="YPlusRange" label="Y Plus Range" command="SetYPlusRange"
        number_of_elements="2" default_values="0 0">
        <DoubleRangeDomain name="range" min="0 0"/>
        <Documentation>The first and last height, in wall units. An end that is 0 suits the law: 5
        to 2000 for the log law, 0.1 to 15 for the sublayer, 0.1 to the edge for the boundary layer,
        and otherwise 0.1 to 2000.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Law"
            values="0 1 2 3 4"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="EtaMaximum" label="Eta Maximum" command="SetEtaMaximum"
        number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The last height, in units of sqrt(nu x / U). 0 chooses one that holds the
        velocity and the thermal layer.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Law"
            values="5"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="NumberOfPoints" label="Number Of Points" command="SetNumberOfPoints"
        number_of_elements="1" default_values="401" panel_visibility="advanced">
        <IntRangeDomain name="range" min="2"/>
        <Documentation>The rows of the table, at most 100000. The accuracy does not depend on
        it.</Documentation>
      </IntVectorProperty>
      <PropertyGroup label="0 is automatic">
        <Property name="YPlusRange"/>
        <Property name="EtaMaximum"/>
      </PropertyGroup>
      @Summary@
      <Hints>
        <ShowInMenu category="WallFlow"/>
        <View type="WallProfileChartView"/>
        @ChartHints@
        <ChartSource role="law" named_by="Law" range="YPlusRange EtaMaximum"/>
        <Chart x="YPlus Eta" series="UPlus U"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
