<ServerManagerConfiguration>
  <!-- ParaView's line chart, with defaults from vtkSMWallFlowChartHelper. -->
  <ProxyGroup name="views">
    <ContextViewProxy name="WallProfileChartView" label="Wall Profile Chart View"
      class="vtkPVXYChartView" base_proxygroup="views" base_proxyname="XYChartView"
      processes="client|renderserver|dataserver" post_creation="SetChartTypeToLine"
      representation_name="XYChartRepresentation">
      <Documentation>A line chart with a logarithmic bottom axis.</Documentation>
      <Hints>
        <InitializationHelper class="vtkSMWallFlowChartHelper"/>
      </Hints>
    </ContextViewProxy>
  </ProxyGroup>
  <ProxyGroup name="representations">
    <ChartRepresentationProxy name="WallFlowChartRepresentation" class="vtkXYChartRepresentation"
      base_proxygroup="representations" base_proxyname="XYChartRepresentation"
      processes="client|dataserver|renderserver" post_creation="SetChartTypeToLine">
      <Documentation>Draws the main columns of a WallFlow table.</Documentation>
      <Hints>
        <InitializationHelper class="vtkSMWallFlowChartHelper"/>
      </Hints>
    </ChartRepresentationProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
