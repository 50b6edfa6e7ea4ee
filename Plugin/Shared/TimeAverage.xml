<IntVectorProperty name="AverageOverTime" label="Average Over Time" command="SetAverageOverTime"
  number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>Average all snapshots within Time Range, with equal weights; a saved mean counts
  by its Snapshots. They are read one at a time. Variances are about the overall
  mean.</Documentation>
</IntVectorProperty>
<DoubleVectorProperty name="TimeRange" label="Time Range" command="SetTimeRange"
  number_of_elements="2" default_values="-1e30 1e30">
  <DoubleRangeDomain name="range"/>
  <Documentation>The first and last time to average, in the data's unit.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="AverageOverTime"
      value="1"/>
  </Hints>
</DoubleVectorProperty>
<StringVectorProperty name="SumsFile" label="Sums File" command="SetSumsFile"
  number_of_elements="1" default_values="" panel_visibility="advanced">
  <FileListDomain name="files"/>
  <Documentation>A file in which the average keeps its sums and their times as it goes. A later run
  adds only the times that the file lacks, so the earlier snapshots may be gone.</Documentation>
  <Hints>
    <AcceptAnyFile/>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="AverageOverTime"
      value="1"/>
  </Hints>
</StringVectorProperty>
<StringVectorProperty name="MergeSums" label="Merge Sums" command="AddMergeSums"
  clean_command="RemoveAllMergeSums" repeat_command="1" number_of_elements="0"
  number_of_elements_per_command="1" panel_visibility="advanced">
  <FileListDomain name="files"/>
  <Documentation>The sums files of other jobs on the same flow, with the same settings. They are
  added to the average and to Sums File, and are not changed.</Documentation>
  <Hints>
    <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="AverageOverTime"
      value="1"/>
  </Hints>
</StringVectorProperty>
