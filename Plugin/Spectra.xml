<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="Spectra" label="Spectra" class="vtkSpectra">
      <Documentation short_help="Compute velocity spectra and two-point correlations at each y+."
        long_help="Compute velocity spectra and two-point correlations at each y+.">
        The first output is a grid over wavelength and y+ with one-sided spectra, each of which sums
        to its variance, and their premultiplied forms. The second is a grid over separation and y+
        with correlation coefficients. Coordinates are in wall units.
      </Documentation>
      @VelocityInput@
      <IntVectorProperty name="Direction" command="SetDirection" number_of_elements="1"
        default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Streamwise"/>
          <Entry value="1" text="Spanwise"/>
        </EnumerationDomain>
        <Documentation>The direction of the transform. It must be periodic and
        uniform.</Documentation>
      </IntVectorProperty>
      @Half@
      <IntVectorProperty name="LogarithmicAxes" label="Logarithmic Axes"
        command="SetLogarithmicAxes" number_of_elements="1" default_values="0">
        <BooleanDomain name="bool"/>
        <Documentation>Make the spectra's coordinates the decimal logarithms of wavelength and y+,
        as such maps are usually drawn.</Documentation>
      </IntVectorProperty>
      @TimeAverage@
      <OutputPort name="Spectra" index="0"/>
      <OutputPort name="Correlations" index="1"/>
      @Summary@
      <Hints>
        @SurfaceHints@
        <View port="1" type="None"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
