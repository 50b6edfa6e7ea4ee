<ServerManagerConfiguration>
  <ProxyGroup name="sources">
    <SourceProxy name="NekReader" label="Nek Reader" class="vtkNekReader">
      <Documentation short_help="Read Nek5000 field files."
        long_help="Read the field files of Nek5000, nekRS or Neko, without loss.">
        Opens a .nek5000 index, or field files such as case0.f00001, and evaluates the elements'
        polynomials on a grid on which WallFlow's filters work. Walls and periods are found from the
        velocity. The files hold no viscosity: give it to FlowSetup.
      </Documentation>
      @FieldReader@
      <IntVectorProperty name="Grid" command="SetGrid" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Cartesian"/>
          <Entry value="2" text="Polar"/>
          <Entry value="3" text="Elements"/>
        </EnumerationDomain>
        <Documentation>Cartesian is for a box of elements, and Polar for a pipe or an annulus.
        Elements joins the nodes of any mesh by hexahedra, for viewing. Automatic takes the first of
        these that fits.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Resolution" command="SetResolution" number_of_elements="3"
        default_values="0 0 0">
        <IntRangeDomain name="range" min="0 0 0"/>
        <Documentation>The number of samples along x, y and z; for a pipe along z, along the radius,
        the angle and z. 0 is automatic, and keeps the variances within 0.5 %.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Grid"
            value="3" inverse="1"/>
        </Hints>
      </IntVectorProperty>
      <PropertyGroup label="0 is automatic">
        <Property name="Resolution"/>
      </PropertyGroup>
      @Summary@
      <Hints>
        <ReaderFactory filename_patterns="*.nek5000 *.f[0-9][0-9][0-9][0-9][0-9]*"
          file_description="Nek5000 field files (WallFlow)"/>
        @GridHints@
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
