<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="FrequencySpectrum" label="Frequency Spectrum" class="vtkFrequencySpectrum">
      <Documentation short_help="Find the frequencies of probes, slices or snapshots."
        long_help="Find the frequencies of probes, slices or snapshots, by Welch's method.">
        The first output is a table of the one-sided spectral density of each column, or of each
        component's volume mean, with PeakFrequency and Strouhal. For a series of grids, the second
        has the Amplitude and the Phase of the wave at one frequency, and the Mean.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type">
          <DataType value="vtkTable"/>
          <DataType value="vtkRectilinearGrid"/>
          <DataType value="vtkImageData"/>
        </DataTypeDomain>
        <WallFlowMustBeLoadedOnClientDomain name="client"/>
        <InputArrayDomain name="arrays" attribute_type="any" optional="1"/>
        <Documentation>A table with a column of times, or a series of rectilinear grids or
        images.</Documentation>
      </InputProperty>
      <StringVectorProperty name="Array" command="SelectArray" number_of_elements="5"
        element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic" default_values_delimiter=";"
        animateable="0">
        <ArrayListDomain name="array_list" input_domain_name="arrays" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The array or column. Automatic takes a grid's velocity, and all columns of a
        table.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="TimeRange" label="Time Range" command="SetTimeRange"
        number_of_elements="2" default_values="-1e30 1e30">
        <DoubleRangeDomain name="range"/>
        <Documentation>The first and last time to use, in the data's unit.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="Window" command="SetWindow" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Hann"/>
          <Entry value="1" text="Hamming"/>
          <Entry value="2" text="Blackman"/>
          <Entry value="3" text="Rectangular"/>
        </EnumerationDomain>
        <Documentation>What each segment is multiplied by. Blackman shows weak tones beside a strong
        one; Rectangular suits a record of whole periods.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="ReferenceLength" label="Reference Length"
        command="SetReferenceLength" number_of_elements="1" default_values="1">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>L in the Strouhal number f L / U, in the data's unit.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="ReferenceVelocity" label="Reference Velocity"
        command="SetReferenceVelocity" number_of_elements="1" default_values="1">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>U in the Strouhal number f L / U, in the data's unit.</Documentation>
      </DoubleVectorProperty>
      <StringVectorProperty name="TimeColumn" label="Time Column" command="SetTimeColumn"
        number_of_elements="1" default_values="" panel_visibility="advanced">
        <Documentation>The name of a table's column of times. Empty takes Time, time or t, with or
        without a unit.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="Segments" command="SetSegments" number_of_elements="1"
        default_values="0">
        <IntRangeDomain name="range" min="0"/>
        <Documentation>The number of segments, which overlap by half. More give a smoother spectrum,
        and fewer a finer one. 0 takes up to 8, none shorter than 64 samples.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Frequency" command="SetFrequency" number_of_elements="1"
        default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>That of the Amplitude and Phase fields, in cycles in the data's unit of time.
        0 takes the peak.</Documentation>
      </DoubleVectorProperty>
      <PropertyGroup label="0 is automatic">
        <Property name="Segments"/>
        <Property name="Frequency"/>
      </PropertyGroup>
      <OutputPort name="Spectrum" index="0"/>
      <OutputPort name="Wave" index="1"/>
      @Summary@
      <Hints>
        <ShowInMenu category="WallFlow"/>
        <Visibility replace_input="0"/>
        <View port="0" type="XYChartView"/>
        <View port="1" type="None"/>
        <Representation port="0" view="XYChartView" type="WallFlowChartRepresentation"/>
        <Representation port="1" view="RenderView" type="WallFlowGridRepresentation"/>
        <PipelineIcon port="0" name="XYChartView"/>
        <Chart port="0" x="Frequency" series="*" title="Spectral density" log="y"/>
        <Scene port="1"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
