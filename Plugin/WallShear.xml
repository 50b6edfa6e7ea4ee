<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="WallShear" label="Wall Shear" class="vtkWallShear">
      <Documentation short_help="Extract the walls, coloured by their shear stress."
        long_help="Extract the walls, coloured by their shear stress.">
        Gives every wall face, of the domain and of immersed bodies, with WallShearStress (over
        density), FrictionVelocity, FirstCellYPlus and WallPressure, and the drag on them all. Inlets,
        outlets, symmetry planes and periodic ends are no walls. The second output is the lower wall
        along the stream, with the places where the flow separates and reattaches.
      </Documentation>
      @PipeOrVelocityInput@
      <StringVectorProperty name="Pressure" label="Pressure" command="SelectPressure"
        number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
        default_values_delimiter=";" animateable="0" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The pressure, or its coefficient. The Summary names the array that Automatic takes.</Documentation>
      </StringVectorProperty>
      @PressureKind@
      <OutputPort name="Walls" index="0"/>
      <OutputPort name="Along Wall" index="1"/>
      @Summary@
      <Hints>
        <ShowInMenu category="WallFlow"/>
        <View port="1" type="None"/>
        @ChartHints@
        <Chart port="1" x="Position" series="SkinFriction"/>
        <Chart port="1" x="Position" series="ShearStress"/>
        <Scene port="0">
          <Set name="BackfaceRepresentation" value="Cull Backface"/>
          <Set name="Ambient" value="0.55"/>
          <Set name="Diffuse" value="0.5"/>
        </Scene>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
