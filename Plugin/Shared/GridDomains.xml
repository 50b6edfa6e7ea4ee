<ProxyGroupDomain name="groups">
  <Group name="sources"/>
  <Group name="filters"/>
</ProxyGroupDomain>
<DataTypeDomain name="input_type" composite_data_supported="0">
  <DataType value="vtkRectilinearGrid"/>
  <DataType value="vtkImageData"/>
  <DataType value="vtkStructuredGrid"/>
</DataTypeDomain>
<!-- On filters only: a script's client meets the readers as soon as the server has the plugin. -->
<WallFlowMustBeLoadedOnClientDomain name="client"/>
