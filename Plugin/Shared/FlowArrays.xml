@PressureArray@
<StringVectorProperty name="Temperature" label="Temperature" command="SelectTemperature"
  number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
  default_values_delimiter=";" animateable="0" panel_visibility="advanced">
  <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>The temperature, or any other scalar that the flow carries.</Documentation>
</StringVectorProperty>
<StringVectorProperty name="ReynoldsStress" label="Reynolds Stress" command="SelectReynoldsStress"
  number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
  default_values_delimiter=";" animateable="0" panel_visibility="advanced">
  <ArrayListDomain name="array_list" input_domain_name="tensors" none_string="Automatic">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>The stresses stored beside a mean velocity, in the order XX, YY, ZZ, XY, YZ, XZ.</Documentation>
</StringVectorProperty>
