<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="HomogeneousAverage" label="Homogeneous Average"
      class="vtkHomogeneousAverage">
      <Documentation short_help="Average over axes and time, and give the fluctuations."
        long_help="Average over axes and time, and give the fluctuations.">
        The first output is the reduced grid with the mean of every array, ReynoldsStress,
        TurbulentKineticEnergy and Dissipation. The second is the input with the fluctuations of the
        velocity and of each scalar.
      </Documentation>
      @VelocityInput@
      <IntVectorProperty name="Axes" command="SetAxes" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Periodic"/>
          <Entry value="1" text="X"/>
          <Entry value="2" text="Y"/>
          <Entry value="4" text="Z"/>
          <Entry value="3" text="XY"/>
          <Entry value="5" text="XZ"/>
          <Entry value="6" text="YZ"/>
          <Entry value="7" text="XYZ"/>
          <Entry value="8" text="None"/>
        </EnumerationDomain>
        <Documentation>The axes to average over. Over all three, k and the dissipation are single
        values. None gives the mean over time alone.</Documentation>
      </IntVectorProperty>
      @TimeAverage@
      <IntVectorProperty name="Order" command="SetOrder" number_of_elements="1" default_values="4"
        panel_visibility="advanced">
        @OrderDomain@
      </IntVectorProperty>
      <IntVectorProperty name="Scheme" command="SetScheme" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        @SchemeDomain@
      </IntVectorProperty>
      <OutputPort name="Means" index="0"/>
      <OutputPort name="Fluctuations" index="1"/>
      @FlowArrays@
      @Summary@
      <Hints>
        <Scene port="0" stand_in="1"/>
        <Scene port="1" streamwise_component="1"/>
        @SurfaceHints@
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
