<StringVectorProperty name="Summary" command="GetSummary" information_only="1"
  number_of_elements="1" default_values="" panel_visibility="default">
  <Documentation>The single values of the last run.</Documentation>
  <Hints>
    <Widget type="multi_line"/>
  </Hints>
</StringVectorProperty>
