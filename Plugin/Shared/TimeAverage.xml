<IntVectorProperty name="AverageOverTime" label="Average Over Time" command="SetAverageOverTime"
  number_of_elements="1" default_values="0">
  <BooleanDomain name="bool"/>
  <Documentation>Average all snapshots within Time Range, with equal weights. They are read one at a
  time. Variances are about the overall mean.</Documentation>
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
