<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CavitationSites" label="Cavitation Sites" class="vtkCavitationSites">
      <Documentation short_help="Find and measure the connected regions that cavitate."
        long_help="Find and measure the connected regions that cavitate.">
        Labels the regions where an array is below a value, also across periodic ends. The first
        output has SiteId: 0 for the largest site, and -1 for none. The second is a table with a row
        a site and the means of the other arrays in it, and the third the surfaces
        around the sites.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        @GridDomains@
        <InputArrayDomain name="scalars" attribute_type="any" number_of_components="1"/>
        <Documentation>The output of Cavitation Threshold, or any grid with a scalar
        array.</Documentation>
      </InputProperty>
      @SiteChoice@
      <OutputPort name="Grid" index="0"/>
      <OutputPort name="Sites" index="1"/>
      <OutputPort name="Surfaces" index="2"/>
      @Summary@
      <Hints>
        <ShowInMenu category="WallFlow"/>
        <Representation port="0" view="RenderView" type="WallFlowGridRepresentation"/>
        <Visibility replace_input="0"/>
        <View port="0" type="None"/>
        <View port="1" type="SpreadSheetView"/>
        <Scene port="0"/>
        <Scene port="2" frame="1">
          <Set name="DiffuseColor" value="0.95 0.25 0.15"/>
          <Set name="AmbientColor" value="0.95 0.25 0.15"/>
          <Set name="Ambient" value="0.2"/>
          <Set name="Opacity" value="0.4"/>
          <Set name="Specular" value="0.4"/>
        </Scene>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
