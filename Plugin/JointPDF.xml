<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="JointPDF" label="Joint PDF" class="vtkJointPDF">
      <Documentation short_help="Compute the joint probability density of two variables."
        long_help="Compute the joint probability density of two variables.">
        Gives an image with a cell for each bin. Probability is the bin's share of the volume, and
        Density is that over the bin's area. BinCenter is its place. The Summary has the correlation
        coefficient, and the share of the volume that lies outside the bins.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        @GridDomains@
        <InputArrayDomain name="vectors" attribute_type="any" number_of_components="3" optional="1"/>
        <InputArrayDomain name="scalars" attribute_type="any" number_of_components="1" optional="1"/>
        <Documentation>A rectilinear grid or an image with a velocity or two scalars.</Documentation>
      </InputProperty>
      <IntVectorProperty name="Variables" command="SetVariables" number_of_elements="1"
        default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Q and R"/>
          <Entry value="1" text="u and v"/>
          <Entry value="2" text="Arrays"/>
        </EnumerationDomain>
        <Documentation>The invariants of the velocity gradient, scaled by the mean enstrophy; the
        streamwise and wall-normal fluctuations, in wall units; or any two scalars.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Velocity" command="SelectVelocity" number_of_elements="5"
        element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic" default_values_delimiter=";"
        animateable="0">
        <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The velocity. The Summary names the array that Automatic takes.
        </Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="XArray" label="X Array" command="SelectXArray"
        number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
        default_values_delimiter=";" animateable="0">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The scalar that runs across the map. It must be chosen.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Variables"
            value="2"/>
        </Hints>
      </StringVectorProperty>
      <StringVectorProperty name="YArray" label="Y Array" command="SelectYArray"
        number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
        default_values_delimiter=";" animateable="0">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The scalar that runs up the map. It must be chosen.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Variables"
            value="2"/>
        </Hints>
      </StringVectorProperty>
      <IntVectorProperty name="Bins" command="SetBins" number_of_elements="1" default_values="100">
        <IntRangeDomain name="range" min="2"/>
        <Documentation>The number of bins along each axis, at most 2000.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="YPlusRange" label="Y Plus Range" command="SetYPlusRange"
        number_of_elements="2" default_values="0 0">
        <Documentation>The least and the greatest y+ of the planes that count. Both 0 takes
        all.</Documentation>
      </DoubleVectorProperty>
      @Half@
      <DoubleVectorProperty name="XRange" label="X Range" command="SetXRange"
        number_of_elements="2" default_values="0 0">
        <Documentation>The outer edges of the bins across the map, in that axis's unit. Both 0 takes
        an array's extremes, or else the mean with 5 standard deviations to each side, 10 for Q and
        R.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="YRange" label="Y Range" command="SetYRange"
        number_of_elements="2" default_values="0 0">
        <Documentation>The same up the map.</Documentation>
      </DoubleVectorProperty>
      @TimeAverage@
      <IntVectorProperty name="Order" command="SetOrder" number_of_elements="1" default_values="4"
        panel_visibility="advanced">
        @OrderDomain@
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Variables"
            value="0"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="Scheme" command="SetScheme" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        @SchemeDomain@
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Variables"
            value="0"/>
        </Hints>
      </IntVectorProperty>
      <PropertyGroup label="Ranges (both 0 is automatic)">
        <Property name="YPlusRange"/>
        <Property name="XRange"/>
        <Property name="YRange"/>
      </PropertyGroup>
      @Summary@
      <Hints>
        @SurfaceHints@
        <View type="WallFlowMapView"/>
        <PipelineIcon name="XYChartView"/>
        <Map when="Variables" is="Q and R" x="ScaledR" y="ScaledQ" array="Density"
          LogarithmicColors="1" ZeroDiscriminant="1"/>
        <Map when="Variables" is="u and v" x="uPrimePlus" y="vPrimePlus" array="Density"
          LogarithmicColors="1"/>
        <Map x=":XArray" y=":YArray" array="Density" LogarithmicColors="1"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
