<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="FlowSetup" label="Flow Setup" class="vtkFlowSetup">
      <Documentation short_help="Set the viscosity, periodic axes and walls of a flow."
        long_help="Set the viscosity, periodic axes and walls of a flow.">
        Describes a flow from any solver for the other WallFlow filters, or corrects what a reader
        found. It changes field data only.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        @GridDomains@
        <Documentation>A rectilinear grid or an image.</Documentation>
      </InputProperty>
      <DoubleVectorProperty name="Viscosity" command="SetViscosity" number_of_elements="1"
        default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The kinematic viscosity, in the data's length times velocity. 0 keeps the
        input's.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="PeriodicAxes" label="Periodic Axes" command="SetPeriodicAxes"
        number_of_elements="1" default_values="-1">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="Keep"/>
          <Entry value="0" text="None"/>
          <Entry value="1" text="X"/>
          <Entry value="2" text="Y"/>
          <Entry value="4" text="Z"/>
          <Entry value="3" text="XY"/>
          <Entry value="5" text="XZ"/>
          <Entry value="6" text="YZ"/>
          <Entry value="7" text="XYZ"/>
        </EnumerationDomain>
        <Documentation>The axes along which the flow repeats. A periodic axis has no
        walls.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="Period" command="SetPeriod" number_of_elements="3"
        default_values="0 0 0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0 0 0"/>
        <Documentation>The period along each axis, in the data's unit of length. 0 takes it from the
        grid, allowing for a last plane of points that repeats the first.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="PeriodicAxes"
            value="0" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="WallNormal" label="Wall Normal" command="SetWallNormal"
        number_of_elements="1" default_values="-1">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="Keep"/>
          <Entry value="0" text="X"/>
          <Entry value="1" text="Y"/>
          <Entry value="2" text="Z"/>
        </EnumerationDomain>
        <Documentation>The axis normal to the walls, or across a free shear layer.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Streamwise" command="SetStreamwise" number_of_elements="1"
        default_values="-1">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="Keep"/>
          <Entry value="0" text="X"/>
          <Entry value="1" text="Y"/>
          <Entry value="2" text="Z"/>
        </EnumerationDomain>
        <Documentation>The axis of the mean flow. If none is known, the filters take the one with
        the most kinetic energy.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Walls" command="SetWalls" number_of_elements="1" default_values="-1">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="Keep"/>
          <Entry value="3" text="Both"/>
          <Entry value="1" text="Lower"/>
          <Entry value="2" text="Upper"/>
          <Entry value="0" text="None"/>
        </EnumerationDomain>
        <Documentation>Which end faces of the wall-normal axis are walls. For plain point data,
        those are the end points. Solids are always walls.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="LowerWallVelocity" label="Lower Wall Velocity"
        command="SetLowerWallVelocity" number_of_elements="3" default_values="0 0 0">
        <DoubleRangeDomain name="range"/>
        <Documentation>The velocity of the wall at the lower coordinate, in the data's unit. With
        Walls on Keep, 0 leaves it as it is.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Walls"
            value="0" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="UpperWallVelocity" label="Upper Wall Velocity"
        command="SetUpperWallVelocity" number_of_elements="3" default_values="0 0 0">
        <DoubleRangeDomain name="range"/>
        <Documentation>The velocity of the wall at the upper coordinate, in the data's unit. With
        Walls on Keep, 0 leaves it as it is.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Walls"
            value="0" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Density" command="SetDensity" number_of_elements="1"
        default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The density that the pressure array includes, in the data's unit. 0 keeps the
        input's. Without one, the array counts as pressure over density.</Documentation>
      </DoubleVectorProperty>
      @Summary@
      <Hints>
        @SurfaceHints@
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
