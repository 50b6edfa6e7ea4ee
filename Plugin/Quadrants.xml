<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="Quadrants" label="Quadrants" class="vtkQuadrants">
      <Documentation short_help="Split the shear stress into ejections, sweeps and interactions."
        long_help="Split the shear stress into ejections, sweeps and interactions.">
        Gives a table by y+ of each quadrant's part of the Reynolds shear stress, and of its share
        of the volume. v points away from the wall. Q2 holds the ejections, slow fluid that leaves
        the wall, and Q4 the sweeps, fast fluid that nears it.
      </Documentation>
      @VelocityInput@
      <StringVectorProperty name="Plot" number_of_elements="1" default_values="Shear Stress">
        <StringListDomain name="list">
          <String value="Shear Stress"/>
          <String value="Fractions"/>
        </StringListDomain>
        <Documentation>What the chart draws. The table has every column either way.</Documentation>
      </StringVectorProperty>
      <DoubleVectorProperty name="Hole" command="SetHole" number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>An event counts if the size of u'v' exceeds this many times the product of
        the rms of u and of v on its plane. At 0 the quadrants sum to the whole
        stress.</Documentation>
      </DoubleVectorProperty>
      @Half@
      <DoubleVectorProperty name="Station" command="AddStation" clean_command="RemoveAllStations"
        repeat_command="1" number_of_elements="0" number_of_elements_per_command="1">
        <Documentation>A streamwise position or range, in the data's unit of length, as in Wall
        Profiles.</Documentation>
      </DoubleVectorProperty>
      @TimeAverage@
      <PropertyGroup label="Station (empty is automatic)">
        <Property name="Station"/>
      </PropertyGroup>
      @Summary@
      <Hints>
        <ShowInMenu category="WallFlow"/>
        <View type="WallProfileChartView"/>
        @ChartHints@
        <OwnChart/>
        <Chart when="Plot" is="Shear Stress" x="YPlus" series="uvQ1Plus uvQ2Plus uvQ3Plus uvQ4Plus"
          title="Shear stress by quadrant $\overline{uv}^+$"/>
        <Chart when="Plot" is="Fractions" x="YPlus" title="Share of the volume"
          series="Q1Fraction Q2Fraction Q3Fraction Q4Fraction"/>
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
