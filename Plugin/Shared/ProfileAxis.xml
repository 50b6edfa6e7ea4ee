<IntVectorProperty name="UseIndexForXAxis" command="SetUseIndexForXAxis" override="1"
  number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>Draws over the row number instead of a column.</Documentation>
</IntVectorProperty>
<StringVectorProperty name="XArrayName" command="SetXAxisSeriesName" override="1"
  number_of_elements="1" default_values="YPlus">
  <ChartSeriesListDomain name="array_list" hide_partial_arrays="1">
    <RequiredProperties>
      <Property function="Input" name="Input"/>
      <Property function="FieldDataSelection" name="AttributeType"/>
    </RequiredProperties>
  </ChartSeriesListDomain>
  <Documentation>The column on the bottom axis.</Documentation>
</StringVectorProperty>
