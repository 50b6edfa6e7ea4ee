<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="CavitationThreshold" label="Cavitation Threshold"
      class="vtkCavitationThreshold">
      <Documentation short_help="Mark where the flow cavitates."
        long_help="Mark where the flow cavitates.">
        Marks the cells whose pressure coefficient lies below the cavitation threshold, and gives
        their share of the fluid volume. Kshift = (p0 - pc) / (rho U0^2 / 2). CavitationMargin is
        below 0 where the flow cavitates.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        @GridDomains@
        <InputArrayDomain name="scalars" attribute_type="any" number_of_components="1"/>
        <InputArrayDomain name="vectors" attribute_type="any" number_of_components="3" optional="1"/>
        <Documentation>A rectilinear grid or an image with Cp or a pressure.</Documentation>
      </InputProperty>
      <StringVectorProperty name="Pressure" command="SelectPressure" number_of_elements="5"
        element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic" default_values_delimiter=";"
        animateable="0">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The array to test. Automatic takes the pressure or its coefficient, by what the
        arrays say of themselves. One that is no coefficient is converted with Reference Pressure and
        Dynamic Pressure.</Documentation>
      </StringVectorProperty>
      @PressureKind@
      <DoubleVectorProperty name="Kcrit" command="SetKcrit" number_of_elements="1"
        default_values="-0.03">
        <DoubleRangeDomain name="range" min="-0.2" max="0.1"/>
        <Documentation>The critical cavitation number (no unit).</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Convention" command="SetConvention" number_of_elements="1"
        default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Kcrit + Kshift"/>
          <Entry value="1" text="Kcrit - Kshift"/>
        </EnumerationDomain>
        <Documentation>The threshold on Cp. Kcrit + Kshift is the form in Lund's note (-0.0157 with
        the defaults). Kcrit - Kshift follows from K = Cp + Kshift below Kcrit (-0.0443), and is the
        only form in which more ambient pressure means less cavitation.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="KshiftFrom" label="Kshift From" command="SetKshiftFrom"
        number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Conditions"/>
          <Entry value="1" text="Value"/>
          <Entry value="2" text="Water Temperature"/>
        </EnumerationDomain>
        <Documentation>Where Kshift comes from: the pressures given, a value, or the vapour pressure
        of water (IAPWS-IF97).</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Kshift" command="SetKshift" number_of_elements="1"
        default_values="0">
        <DoubleRangeDomain name="range"/>
        <Documentation>The shift itself (no unit).</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="KshiftFrom"
            value="1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="AmbientPressure" label="Ambient Pressure"
        command="SetAmbientPressure" number_of_elements="1" default_values="101325">
        <DoubleRangeDomain name="range"/>
        <Documentation>The ambient pressure p0, in Pa.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="KshiftFrom"
            value="1" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="CavityPressure" label="Cavity Pressure"
        command="SetCavityPressure" number_of_elements="1" default_values="101146">
        <DoubleRangeDomain name="range"/>
        <Documentation>The pressure pc within a cavity, in Pa.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="KshiftFrom"
            value="0"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="WaterTemperature" label="Water Temperature"
        command="SetWaterTemperature" number_of_elements="1" default_values="99.95">
        <DoubleRangeDomain name="range" min="0" max="373.946"/>
        <Documentation>The temperature of the water, in degrees Celsius, from 0 to
        373.946.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="KshiftFrom"
            value="2"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="WallVelocity" label="Wall Velocity" command="SetWallVelocity"
        number_of_elements="1" default_values="5">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The experiment's wall speed U0, in m/s.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="KshiftFrom"
            value="1" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Density" command="SetDensity" number_of_elements="1"
        default_values="1000">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The liquid's density, in kg/m^3.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="KshiftFrom"
            value="1" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="Criterion" command="SetCriterion" number_of_elements="1"
        default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Pressure"/>
          <Entry value="1" text="Tensile Stress"/>
        </EnumerationDomain>
        <Documentation>Tensile Stress tests Cp - 4 nu s1 in place of Cp, where s1 is the largest
        principal strain rate. It needs the velocity and the viscosity.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Velocity" command="SelectVelocity" number_of_elements="5"
        element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic" default_values_delimiter=";"
        animateable="0" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The velocity for the tensile stress. Automatic takes the active
        vectors.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
            value="1"/>
        </Hints>
      </StringVectorProperty>
      <IntVectorProperty name="Order" command="SetOrder" number_of_elements="1" default_values="4"
        panel_visibility="advanced">
        @OrderDomain@
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
            value="1"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="Scheme" command="SetScheme" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        @SchemeDomain@
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Criterion"
            value="1"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="ReferencePressureFrom" label="Reference Pressure From"
        command="SetReferencePressureFrom" number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Value"/>
          <Entry value="1" text="Volume Mean"/>
        </EnumerationDomain>
        <Documentation>Where Cp is 0: at Reference Pressure, or at each snapshot's mean over the
        fluid. Take Volume Mean for a closed or periodic flow, whose pressure has an arbitrary
        level. It shifts a stored coefficient too.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="ReferencePressure" label="Reference Pressure"
        command="SetReferencePressure" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <DoubleRangeDomain name="range"/>
        <Documentation>For a pressure that is no coefficient: its value where Cp is 0, in the
        array's unit.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="PressureKind"
            value="2" inverse="1"/>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="ReferencePressureFrom" value="0"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="DynamicPressure" label="Dynamic Pressure"
        command="SetDynamicPressure" number_of_elements="1" default_values="0.5"
        panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>For a pressure that is no coefficient: rho U0^2 / 2, in the array's unit. It
        is 0.5 for non-dimensional data.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="PressureKind"
            value="2" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      @Summary@
      <Hints>
        @SurfaceHints@
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
