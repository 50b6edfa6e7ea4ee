<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="Spectra" label="Spectra" class="vtkSpectra">
      <Documentation short_help="Compute spectra and two-point correlations at each y+."
        long_help="Compute spectra and two-point correlations of the velocity and the pressure.">
        The first output is a grid over wavelength and y+ with one-sided spectra, each of which sums
        to its variance, and their premultiplied forms. The second is a grid over separation and y+
        with correlation coefficients. The third is a table of the spectrum at Y Plus. Coordinates
        are in wall units.
      </Documentation>
      @VelocityInput@
      <IntVectorProperty name="Direction" command="SetDirection" number_of_elements="1"
        default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Streamwise"/>
          <Entry value="1" text="Spanwise"/>
          <Entry value="2" text="Both"/>
        </EnumerationDomain>
        <Documentation>The direction of the transform. It must be periodic and uniform. Both gives
        the two-dimensional spectra and correlations of the plane at Y Plus.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="YPlus" label="Y Plus" command="SetYPlus" number_of_elements="1"
        default_values="15">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The distance from the wall, in wall units, of the third output and of the
        Direction Both. The nearest plane of samples is taken, and the Summary gives its own
        y+.</Documentation>
      </DoubleVectorProperty>
      @Half@
      <IntVectorProperty name="LogarithmicAxes" label="Logarithmic Axes"
        command="SetLogarithmicAxes" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Make the spectra's coordinates the decimal logarithms of wavelength and y+,
        for a render view or another program. The map has logarithmic axes either way.</Documentation>
      </IntVectorProperty>
      @TimeAverage@
      @PressureArray@
      <OutputPort name="Spectra" index="0"/>
      <OutputPort name="Correlations" index="1"/>
      <OutputPort name="Spectrum at Y Plus" index="2"/>
      @Summary@
      <Hints>
        @SurfaceHints@
        <View port="0" type="WallFlowMapView"/>
        <View port="1" type="None"/>
        <View port="2" type="None"/>
        <Representation port="2" view="XYChartView" type="WallFlowChartRepresentation"/>
        <Representation port="2" view="WallProfileChartView" type="WallFlowChartRepresentation"/>
        <Chart port="2" x="WavenumberPlus" series="EuuPlus EvvPlus EwwPlus" log="y"
          title="Spectrum $E^+$"/>
        <Map port="0" when="Direction" is="Both" x="StreamwiseWavelengthPlus"
          y="SpanwiseWavelengthPlus" array="PremultipliedEuuPlus" HideLastColumn="1" HideLastRow="1"
          at="YPlus" CoordinatesAreLogarithms=":LogarithmicAxes"/>
        <Map port="1" when="Direction" is="Both" x="StreamwiseSeparationPlus"
          y="SpanwiseSeparationPlus" array="Ruu" at="YPlus"/>
        <PipelineIcon name="XYChartView"/>
        <Map port="0" when="Direction" is="Streamwise" x="StreamwiseWavelengthPlus" y="YPlus"
          array="PremultipliedEuuPlus" HideLastColumn="1" CoordinatesAreLogarithms=":LogarithmicAxes"/>
        <Map port="0" x="SpanwiseWavelengthPlus" y="YPlus" array="PremultipliedEuuPlus"
          HideLastColumn="1" CoordinatesAreLogarithms=":LogarithmicAxes"/>
        <Map port="1" when="Direction" is="Streamwise" x="StreamwiseSeparationPlus" y="YPlus"
          array="Ruu"/>
        <Map port="1" x="SpanwiseSeparationPlus" y="YPlus" array="Ruu"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
