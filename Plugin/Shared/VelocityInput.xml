<InputProperty name="Input" command="SetInputConnection">
  @GridDomains@
  <InputArrayDomain name="vectors" attribute_type="any" number_of_components="3"/>
  <InputArrayDomain name="scalars" attribute_type="any" number_of_components="1" optional="1"/>
  <InputArrayDomain name="tensors" attribute_type="any" number_of_components="6" optional="1"/>
  <Documentation>A rectilinear grid, an image, or a curved grid from Flow Setup, with a velocity, as point or cell data.</Documentation>
</InputProperty>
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
