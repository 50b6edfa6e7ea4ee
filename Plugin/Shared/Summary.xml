<StringVectorProperty name="Summary" command="GetSummary" information_only="1"
  number_of_elements="1" default_values="" panel_visibility="never">
  <Documentation>The single values of the last run.</Documentation>
</StringVectorProperty>
<!-- The panel's copy, in the one text box that wraps its lines and grows with them. Without a label
it has the panel's whole width. Python needs a label, except from a subproxy. -->
<SubProxy>
  <Proxy name="Panel">
    <StringVectorProperty name="SummaryBox" label="" information_only="1" si_class="vtkSIProperty"
      number_of_elements="1" default_values="">
      <Documentation>The single values of the last run.</Documentation>
      <Hints>
        <Widget type="one_liner_wrapped"/>
      </Hints>
    </StringVectorProperty>
  </Proxy>
  <ExposedProperties>
    <PropertyGroup label="Summary">
      <Property name="SummaryBox" panel_visibility="default"/>
    </PropertyGroup>
  </ExposedProperties>
</SubProxy>
