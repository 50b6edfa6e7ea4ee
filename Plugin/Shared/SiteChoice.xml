<StringVectorProperty name="Array" command="SelectArray" number_of_elements="5"
  element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic" default_values_delimiter=";"
  animateable="0">
  <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
    <RequiredProperties>
      <Property name="Input" function="Input"/>
    </RequiredProperties>
  </ArrayListDomain>
  <Documentation>The array to test. Automatic takes CavitationMargin; Lambda2 gives
  vortices.</Documentation>
</StringVectorProperty>
<DoubleVectorProperty name="Below" command="SetBelow" number_of_elements="1"
  default_values="0">
  <DoubleRangeDomain name="range"/>
  <Documentation>A cell belongs to a site if the array is below this value, in the array's
  unit.</Documentation>
</DoubleVectorProperty>
<IntVectorProperty name="MinimumCells" label="Minimum Cells" command="SetMinimumCells"
  number_of_elements="1" default_values="1">
  <IntRangeDomain name="range" min="1"/>
  <Documentation>Sites of fewer cells are dropped.</Documentation>
</IntVectorProperty>
