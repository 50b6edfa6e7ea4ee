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
