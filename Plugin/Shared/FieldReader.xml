<StringVectorProperty name="FileName" label="File Name" command="AddFileName"
  clean_command="RemoveAllFileNames" repeat_command="1" number_of_elements="0"
  animateable="0" panel_visibility="never">
  <FileListDomain name="files"/>
  <Documentation>One file, or several in any order as a series in physical time.</Documentation>
</StringVectorProperty>
<DoubleVectorProperty name="TimestepValues" information_only="1" repeatable="1">
  <TimeStepsInformationHelper/>
  <Documentation>The times of the series.</Documentation>
</DoubleVectorProperty>
<StringVectorProperty name="ArraysInfo" information_only="1">
  <ArraySelectionInformationHelper attribute_name="Field"/>
</StringVectorProperty>
<StringVectorProperty name="Arrays" command="SetFieldArrayStatus"
  clean_command="ClearFieldArraySelection" information_property="ArraysInfo"
  number_of_elements="0" repeat_command="1" number_of_elements_per_command="2"
  element_types="2 0">
  <ArraySelectionDomain name="array_list">
    <RequiredProperties>
      <Property name="ArraysInfo" function="ArrayList"/>
    </RequiredProperties>
  </ArraySelectionDomain>
  <Documentation>The arrays to read. The others cost neither time nor memory.</Documentation>
</StringVectorProperty>
<IntVectorProperty name="Centering" command="SetCentering" number_of_elements="1"
  default_values="0">
  <EnumerationDomain name="enum">
    <Entry value="0" text="Points"/>
    <Entry value="1" text="Cells"/>
  </EnumerationDomain>
  <Documentation>Points puts grid points at the cell centres, so that Contour and Stream Tracer
  work on the stored values. Cells puts grid lines on the faces, with cell data. WallFlow's
  results are the same either way.</Documentation>
</IntVectorProperty>
