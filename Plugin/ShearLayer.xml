<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="ShearLayer" label="Shear Layer" class="vtkShearLayer">
      <Documentation
        short_help="Measure a boundary layer, a mixing layer or a jet along the stream."
        long_help="Measure a boundary layer, a mixing layer or a jet along the stream.">
        The first output has a row for each streamwise station with the thicknesses of the layer,
        NaN where one does not exist. The second is the profile in similarity form.
      </Documentation>
      @VelocityInput@
      <IntVectorProperty name="Kind" command="SetKind" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Boundary Layer"/>
          <Entry value="1" text="Mixing Layer"/>
          <Entry value="2" text="Jet"/>
        </EnumerationDomain>
        <Documentation>The kind of layer. A boundary layer needs a wall and the
        viscosity.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="JetShape" label="Jet Shape" command="SetJetShape"
        number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Plane"/>
          <Entry value="2" text="Round"/>
        </EnumerationDomain>
        <Documentation>A round jet is averaged in rings about its axis, and a plane one over the
        span. Automatic tells from the flow.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Kind"
            value="2"/>
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="ExitVelocity" label="Exit Velocity" command="SetExitVelocity"
        number_of_elements="1" default_values="1">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The jet's velocity U0 at the nozzle, above the ambient, in the data's unit.
        It scales the decay constant.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Kind"
            value="2"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="NozzleSize" label="Nozzle Size" command="SetNozzleSize"
        number_of_elements="1" default_values="1">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The nozzle's diameter, or the slot's width, in the data's unit of length. It
        scales the decay constant.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Kind"
            value="2"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="AmbientVelocity" label="Ambient Velocity"
        command="SetAmbientVelocity" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <DoubleRangeDomain name="range"/>
        <Documentation>The streamwise velocity around the jet, in the data's unit.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Kind"
            value="2"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="FitRange" label="Fit Range" command="SetFitRange"
        number_of_elements="2" default_values="0 0">
        <DoubleRangeDomain name="range"/>
        <Documentation>The first and last position of the growth rates and the similarity profile,
        in the data's unit of length. Both 0 takes all stations: of a jet the downstream half, and
        of a mixing layer those where it is off the wall.</Documentation>
      </DoubleVectorProperty>
      <PropertyGroup label="Both 0 is automatic">
        <Property name="FitRange"/>
      </PropertyGroup>
      <OutputPort name="Stations" index="0"/>
      <OutputPort name="Similarity" index="1"/>
      @Summary@
      <Hints>
        <ShowInMenu category="WallFlow"/>
        <View port="0" type="XYChartView"/>
        <View port="1" type="None"/>
        @ChartHints@
        <Chart port="0" x="Position" series="HalfWidth"/>
        <Chart port="0" x="Position" title="Thickness $\delta$"
          series="Delta99 DisplacementThickness VorticityThickness MomentumThickness"/>
        <Chart port="1" x="Eta" series="U"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
