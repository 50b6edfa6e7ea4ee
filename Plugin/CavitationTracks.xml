<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CavitationTracks" label="Cavitation Tracks" class="vtkCavitationTracks">
      <Documentation short_help="Follow the cavitation sites through a time series."
        long_help="Follow the cavitation sites through a time series.">
        Carries each site with its own mean velocity to the next snapshot, and links it to the site
        that it overlaps most. The first output has the paths. The second is a table with a row a
        track, the longest lived first. The third has the surfaces of the present time step, on
        which a site keeps its TrackId.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        @GridDomains@
        <InputArrayDomain name="scalars" attribute_type="any" number_of_components="1"/>
        <InputArrayDomain name="vectors" attribute_type="any" number_of_components="3" optional="1"/>
        <Documentation>A time series with a velocity: the output of Cavitation Threshold, or any
        grid with a scalar array.</Documentation>
      </InputProperty>
      @SiteChoice@
      <StringVectorProperty name="Velocity" command="SelectVelocity" number_of_elements="5"
        element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic" default_values_delimiter=";"
        animateable="0" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The velocity that carries the sites. The Summary names the array that
        Automatic takes.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="TimeRange" label="Time Range" command="SetTimeRange"
        number_of_elements="2" default_values="-1e30 1e30">
        <DoubleRangeDomain name="range"/>
        <Documentation>The first and last time to follow, in the data's unit.</Documentation>
      </DoubleVectorProperty>
      <OutputPort name="Paths" index="0"/>
      <OutputPort name="Tracks" index="1"/>
      <OutputPort name="Surfaces" index="2"/>
      @Summary@
      <Hints>
        <ShowInMenu category="WallFlow"/>
        <Visibility replace_input="0"/>
        <View port="1" type="SpreadSheetView"/>
        <Scene port="0" frame="1">
          <Set name="LineWidth" value="2"/>
        </Scene>
        <Scene port="2" frame="1">
          <Set name="Ambient" value="0.2"/>
          <Set name="Specular" value="0.4"/>
        </Scene>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
