<ServerManagerConfiguration>
  <!-- What the Python module works with. A group of their own keeps them out of the menus. -->
  <ProxyGroup name="wallflow">
    <SourceProxy name="NumPyGrid" label="NumPy Grid" class="vtkWallFlowArraySource">
      <StringVectorProperty name="Part" command="AddPart" number_of_elements="1" default_values=""
        is_internal="1" state_ignored="1" panel_visibility="never"/>
      <Hints>
        @GridHints@
      </Hints>
    </SourceProxy>
    <SourceProxy name="Collector" class="vtkWallFlowCollector">
      <InputProperty name="Input" command="SetStage"/>
      <IntVectorProperty name="Detail" command="SetDetail" number_of_elements="1" default_values="1"/>
      <IntVectorProperty name="ToAllRanks" command="SetToAllRanks" number_of_elements="1"
        default_values="0"/>
    </SourceProxy>
  </ProxyGroup>
  <ProxyGroup name="internal_writers">
    <Proxy name="WallFlowTableWriterCore" class="vtkWallFlowTableWriter"/>
  </ProxyGroup>
  <ProxyGroup name="writers">
    <PWriterProxy name="WallFlowTableWriter" class="vtkFileSeriesWriter" file_name_method="SetFileName"
      base_proxygroup="internal_writers" base_proxyname="FileSeriesWriter">
      <Documentation short_help="Write a table or a map as text that describes itself.">
        Writes columns of numbers with all their digits, under a header with the single values and
        the meaning of each column. NumPy's loadtxt and the Reference Profile Reader read the file.
      </Documentation>
      <SubProxy>
        <Proxy name="Writer" proxygroup="internal_writers" proxyname="WallFlowTableWriterCore"/>
      </SubProxy>
      <InputProperty name="Input" command="SetInputConnection" panel_visibility="never">
        <DataTypeDomain name="input_type" composite_data_supported="0">
          <DataType value="vtkTable"/>
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <Documentation>The table, map or grid to write.</Documentation>
      </InputProperty>
      <IntVectorProperty name="WriteTimeSteps" label="Write Time Steps" command="SetWriteAllTimeSteps"
        override="1" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Write a file for each time step.</Documentation>
      </IntVectorProperty>
      <Hints>
        <WriterFactory extensions="prof" file_description="Table with its description (WallFlow)"/>
      </Hints>
    </PWriterProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
