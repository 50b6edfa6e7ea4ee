<ServerManagerConfiguration>
  <!-- ParaView's own view and representations, with defaults from the helpers in Display/. -->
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
    <PVRepresentationProxy name="WallFlowGridRepresentation" class="vtkPVCompositeRepresentation"
      base_proxygroup="representations" base_proxyname="UniformGridRepresentation"
      processes="client|renderserver|dataserver">
      <Documentation>Starts as a coloured surface, not as an outline.</Documentation>
      <Hints>
        <InitializationHelper class="vtkSMWallFlowGridHelper"/>
      </Hints>
    </PVRepresentationProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
