<ProxyGroupDomain name="groups">
  <Group name="sources"/>
  <Group name="filters"/>
</ProxyGroupDomain>
<DataTypeDomain name="input_type" composite_data_supported="0">
  <DataType value="vtkRectilinearGrid"/>
  <DataType value="vtkImageData"/>
</DataTypeDomain>
