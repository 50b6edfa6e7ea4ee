<ServerManagerConfiguration>
  <ProxyGroup name="filters">
    <SourceProxy name="FlowSetup" label="Flow Setup" class="vtkFlowSetup">
      <Documentation short_help="Put any solver's field on a grid, and describe its flow."
        long_help="Put any solver's field on a grid, and describe its flow.">
        The way in for data from any solver, and the place to correct what a reader found. It finds
        the lattice behind a Cartesian, body-fitted or cylindrical mesh and copies the values onto it unchanged, joins and
        centres the velocity, and tells the other WallFlow filters of the viscosity, the periodic
        axes, the walls and the arrays' roles. Type the viscosity and press Apply: the walls and
        periods are found from the velocity, and the Summary says what is still missing.
      </Documentation>
      <InputProperty name="Input" command="SetInputConnection">
        <ProxyGroupDomain name="groups">
          <Group name="sources"/>
          <Group name="filters"/>
        </ProxyGroupDomain>
        <DataTypeDomain name="input_type" composite_data_supported="1">
          <DataType value="vtkDataSet"/>
        </DataTypeDomain>
        <InputArrayDomain name="vectors" attribute_type="any" number_of_components="3" optional="1"/>
        <InputArrayDomain name="scalars" attribute_type="any" number_of_components="1" optional="1"/>
        <InputArrayDomain name="tensors" attribute_type="any" number_of_components="6" optional="1"/>
        <Documentation>Any data set or composite whose cells form a lattice that is straight
        along x, y or z.</Documentation>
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
        walls. Keep takes those that the input describes, or else those that its velocity
        shows.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="WallNormal" label="Wall Normal" command="SetWallNormal"
        number_of_elements="1" default_values="-1">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="Keep"/>
          <Entry value="0" text="X"/>
          <Entry value="1" text="Y"/>
          <Entry value="2" text="Z"/>
        </EnumerationDomain>
        <Documentation>The axis normal to the walls, or across a free shear layer. Keep takes
        the input's, or else that of the walls which the velocity shows.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Walls" command="SetWalls" number_of_elements="1" default_values="-1">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="Keep"/>
          <Entry value="3" text="Both"/>
          <Entry value="1" text="Lower"/>
          <Entry value="2" text="Upper"/>
          <Entry value="0" text="None"/>
        </EnumerationDomain>
        <Documentation>Which ends of the wall-normal axis are walls. Solids are always
        walls. Keep takes the walls that the input describes, or else those that its velocity shows,
        with their velocities and any side walls.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="SideWalls" label="Side Walls" command="SetSideWalls"
        number_of_elements="1" default_values="-1" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="Keep"/>
          <Entry value="3" text="Both"/>
          <Entry value="1" text="Lower"/>
          <Entry value="2" text="Upper"/>
          <Entry value="0" text="None"/>
        </EnumerationDomain>
        <Documentation>Which ends of the spanwise axis are walls, as in a duct.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="EndWalls" label="End Walls" command="SetEndWalls"
        number_of_elements="1" default_values="-1" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="Keep"/>
          <Entry value="3" text="Both"/>
          <Entry value="1" text="Lower"/>
          <Entry value="2" text="Upper"/>
          <Entry value="0" text="None"/>
        </EnumerationDomain>
        <Documentation>Which ends of the streamwise axis are walls, as in a closed box.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Streamwise" command="SetStreamwise" number_of_elements="1"
        default_values="-1" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="Keep"/>
          <Entry value="0" text="X"/>
          <Entry value="1" text="Y"/>
          <Entry value="2" text="Z"/>
        </EnumerationDomain>
        <Documentation>The axis of the mean flow. If none is known, the filters take the one with
        the most kinetic energy.</Documentation>
      </IntVectorProperty>
      @Summary@
      <IntVectorProperty name="Geometry" command="SetGeometry" number_of_elements="1"
        default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="3" text="Cartesian"/>
          <Entry value="1" text="Cylindrical"/>
          <Entry value="2" text="Pipe"/>
        </EnumerationDomain>
        <Documentation>Automatic finds a Cartesian, a body-fitted or a polar lattice in the mesh.
        Cylindrical says that the grid's coordinates, and its vectors' components, are axial, radial
        and azimuthal. Cartesian says that they are not, whatever the arrays' names. Pipe takes
        any mesh of a straight round pipe, or a round mask in a box.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="RadialAxis" label="Radial Axis" command="SetRadialAxis"
        number_of_elements="1" default_values="-1">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="Keep"/>
          <Entry value="0" text="X"/>
          <Entry value="1" text="Y"/>
          <Entry value="2" text="Z"/>
        </EnumerationDomain>
        <Documentation>The grid's axis that holds the radius.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Geometry"
            value="1"/>
        </Hints>
      </IntVectorProperty>
      <IntVectorProperty name="AzimuthalAxis" label="Azimuthal Axis" command="SetAzimuthalAxis"
        number_of_elements="1" default_values="-1">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="Keep"/>
          <Entry value="0" text="X"/>
          <Entry value="1" text="Y"/>
          <Entry value="2" text="Z"/>
        </EnumerationDomain>
        <Documentation>The grid's axis that holds the angle, in radians.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Geometry"
            value="1"/>
        </Hints>
      </IntVectorProperty>
      <DoubleVectorProperty name="PipeRadius" label="Pipe Radius" command="SetPipeRadius"
        number_of_elements="1" default_values="0">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The pipe's radius, in the unit of the coordinates. 0 finds it from the mesh or
        the mask.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Geometry"
            value="2"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="PipeCenter" label="Pipe Center" command="SetPipeCenter"
        number_of_elements="3" default_values="0 0 0" panel_visibility="advanced">
        <Documentation>Any point of the pipe's axis. 0, 0, 0 finds it from the mesh or the
        mask.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility" property="Geometry"
            value="2"/>
        </Hints>
      </DoubleVectorProperty>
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
      <DoubleVectorProperty name="WallPositions" label="Wall Positions" command="SetWallPositions"
        number_of_elements="2" default_values="0 0">
        <DoubleRangeDomain name="range"/>
        <Documentation>Where the lower and the upper wall are along Wall Normal, in the data's unit.
        Equal values mean automatic: on the end faces or end points, past any solid layers, or else
        where the mean profile meets the wall's velocity.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="Walls" value="0" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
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
      <DoubleVectorProperty name="SideWallPositions" label="Side Wall Positions" command="SetSideWallPositions"
        number_of_elements="2" default_values="0 0" panel_visibility="advanced">
        <DoubleRangeDomain name="range"/>
        <Documentation>As Wall Positions, for the side walls. Equal values mean
        automatic.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="SideWalls" value="0" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="EndWallPositions" label="End Wall Positions" command="SetEndWallPositions"
        number_of_elements="2" default_values="0 0" panel_visibility="advanced">
        <DoubleRangeDomain name="range"/>
        <Documentation>As Wall Positions, for the end walls. Equal values mean
        automatic.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="EndWalls" value="0" inverse="1"/>
        </Hints>
      </DoubleVectorProperty>
      <IntVectorProperty name="Staggering" label="Staggering" command="SetStaggering"
        number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="None"/>
          <Entry value="1" text="Upper Faces"/>
          <Entry value="2" text="Lower Faces"/>
        </EnumerationDomain>
        <Documentation>On which face of its cell each component of the velocity is stored. The two
        faces are averaged, with the wall's velocity for one that is not stored.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="BaseFlow" label="Base Flow" command="SetBaseFlow"
        number_of_elements="1" default_values="0">
        <EnumerationDomain name="enum">
          <Entry value="0" text="None"/>
          <Entry value="1" text="Couette"/>
          <Entry value="2" text="Poiseuille"/>
        </EnumerationDomain>
        <Documentation>The laminar profile to add to a stored deviation. Couette runs between the
        walls' velocities.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="BaseFlowVelocity" label="Base Flow Velocity" command="SetBaseFlowVelocity"
        number_of_elements="1" default_values="1">
        <DoubleRangeDomain name="range"/>
        <Documentation>The centre velocity of the Poiseuille flow, in the data's
        unit.</Documentation>
        <Hints>
          <PropertyWidgetDecorator type="GenericDecorator" mode="visibility"
            property="BaseFlow" value="2"/>
        </Hints>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="FrictionVelocity" label="Friction Velocity" command="SetFrictionVelocity"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>A friction velocity, in the data's unit, for every filter downstream to use
        in place of the measured one, as for wall-modelled LES. 0 keeps the input's, or measures
        it.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="RotationRate" label="Rotation Rate" command="SetRotationRate"
        number_of_elements="3" default_values="0 0 0" panel_visibility="advanced">
        <DoubleRangeDomain name="range"/>
        <Documentation>The frame's angular velocity, in radians per unit of time. 0 keeps the
        input's.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Diffusivity" label="Diffusivity" command="SetDiffusivity"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The temperature's diffusivity, in the unit of the viscosity. 0 keeps the
        input's.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="WallTemperatures" label="Wall Temperatures" command="SetWallTemperatures"
        number_of_elements="2" default_values="0 0" panel_visibility="advanced">
        <DoubleRangeDomain name="range"/>
        <Documentation>The temperature of the lower and the upper wall. Equal values mean automatic:
        that of the samples on the wall, or else extrapolated.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="EqualWallTemperatures" label="Equal Wall Temperatures"
        command="SetEqualWallTemperatures" number_of_elements="1" default_values="0"
        panel_visibility="advanced">
        <BooleanDomain name="bool"/>
        <Documentation>Take equal Wall Temperatures as they stand, for two walls at the same
        temperature.</Documentation>
      </IntVectorProperty>
      <DoubleVectorProperty name="ReferenceVelocity" label="Reference Velocity" command="SetReferenceVelocity"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The velocity U0 of pressure coefficients, in the data's unit. 0 keeps the
        input's. Without one it counts as 1.</Documentation>
      </DoubleVectorProperty>
      <DoubleVectorProperty name="Density" command="SetDensity" number_of_elements="1"
        default_values="0" panel_visibility="advanced">
        <DoubleRangeDomain name="range" min="0"/>
        <Documentation>The density that the pressure array includes, in the data's unit. 0 keeps the
        input's. Without one, the array counts as pressure over density.</Documentation>
      </DoubleVectorProperty>
      <IntVectorProperty name="PressureLevel" label="Pressure Level" command="SetPressureLevel"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Arbitrary"/>
          <Entry value="2" text="Physical"/>
        </EnumerationDomain>
        <Documentation>Whether the mean of a snapshot's pressure has a meaning. If it is Arbitrary,
        statistics take each snapshot's pressure about its own volume mean. Automatic is Arbitrary
        for a constant density with no inlet or outlet.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Velocity" label="Velocity" command="SelectVelocity"
        number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
        default_values_delimiter=";" animateable="0" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="vectors" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The vector that the filters downstream take as the velocity.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="VelocityX" label="Velocity X" command="SelectVelocityX"
        number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
        default_values_delimiter=";" animateable="0" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The scalar that is the velocity along x. Automatic finds a set such as u, v, w.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="VelocityY" label="Velocity Y" command="SelectVelocityY"
        number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
        default_values_delimiter=";" animateable="0" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The scalar that is the velocity along y. Automatic finds a set such as u, v, w.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="VelocityZ" label="Velocity Z" command="SelectVelocityZ"
        number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
        default_values_delimiter=";" animateable="0" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The scalar that is the velocity along z. Automatic finds a set such as u, v, w.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="VelocityKind" label="Velocity Kind" command="SetVelocityKind"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="Snapshot"/>
          <Entry value="2" text="Mean"/>
        </EnumerationDomain>
        <Documentation>Whether the velocity is a snapshot, or a mean whose fluctuations are stored
        as a stress or lost.</Documentation>
      </IntVectorProperty>
      @FlowArrays@
      <StringVectorProperty name="Mask" label="Mask" command="SelectMask"
        number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
        default_values_delimiter=";" animateable="0" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The array that marks solids. Automatic knows Fluid and Solid.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="MaskSense" label="Mask Sense" command="SetMaskSense"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Automatic"/>
          <Entry value="1" text="1 in Fluid"/>
          <Entry value="2" text="1 in Solids"/>
        </EnumerationDomain>
        <Documentation>Automatic takes the side on which the velocity does not vary as
        solid.</Documentation>
      </IntVectorProperty>
      <StringVectorProperty name="Valid" label="Valid" command="SelectValid"
        number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
        default_values_delimiter=";" animateable="0" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>An array that is positive where the velocity was measured, as in PIV. Other
        samples are missing, not solid: they have no walls. Automatic knows isValid and the like.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="DensityArray" label="Density Array" command="SelectDensityArray"
        number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
        default_values_delimiter=";" animateable="0" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>A density that varies, for Favre means and semi-local units. Automatic knows
        rho and Density.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="ViscosityArray" label="Viscosity Array" command="SelectViscosityArray"
        number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
        default_values_delimiter=";" animateable="0" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>A dynamic viscosity that varies. Automatic knows mu, and takes nu as
        kinematic.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="EddyViscosity" label="Eddy Viscosity" command="SelectEddyViscosity"
        number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
        default_values_delimiter=";" animateable="0" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The kinematic eddy viscosity of LES or RANS. Automatic knows nut, and takes
        mut as dynamic.</Documentation>
      </StringVectorProperty>
      <StringVectorProperty name="ModelledEnergy" label="Modelled Energy" command="SelectModelledEnergy"
        number_of_elements="5" element_types="0 0 0 0 2" default_values="0;0;0;0;Automatic"
        default_values_delimiter=";" animateable="0" panel_visibility="advanced">
        <ArrayListDomain name="array_list" input_domain_name="scalars" none_string="Automatic">
          <RequiredProperties>
            <Property name="Input" function="Input"/>
          </RequiredProperties>
        </ArrayListDomain>
        <Documentation>The turbulent kinetic energy that the model holds, per mass. Automatic knows
        k.</Documentation>
      </StringVectorProperty>
      <IntVectorProperty name="ComputedUnits" label="Computed Units" command="SetComputedUnits"
        number_of_elements="1" default_values="0" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="0" text="Unknown"/>
          <Entry value="1" text="Data Units"/>
          <Entry value="2" text="Wall Units"/>
        </EnumerationDomain>
        <Documentation>The unit of the arrays that a Calculator or the like has made after Wall
        Units.</Documentation>
      </IntVectorProperty>
      <IntVectorProperty name="Centering" label="Centering" command="SetCentering"
        number_of_elements="1" default_values="-1" panel_visibility="advanced">
        <EnumerationDomain name="enum">
          <Entry value="-1" text="Keep"/>
          <Entry value="0" text="Points"/>
          <Entry value="1" text="Cells"/>
        </EnumerationDomain>
        <Documentation>Gives the same samples as point data at the cell centres, which Contour
        needs, or as cell data on the faces. Nothing is interpolated.</Documentation>
      </IntVectorProperty>
      <PropertyGroup label="Fluid (0 keeps the input's)">
        <Property name="Density"/>
        <Property name="Diffusivity"/>
      </PropertyGroup>
      <PropertyGroup label="Boundaries (Keep is automatic)">
        <Property name="PeriodicAxes"/>
        <Property name="WallNormal"/>
        <Property name="Walls"/>
        <Property name="SideWalls"/>
        <Property name="EndWalls"/>
        <Property name="Streamwise"/>
      </PropertyGroup>
      <PropertyGroup label="Shape">
        <Property name="Geometry"/>
        <Property name="RadialAxis"/>
        <Property name="AzimuthalAxis"/>
      </PropertyGroup>
      <PropertyGroup label="Pipe (0 is automatic)">
        <Property name="PipeRadius"/>
        <Property name="PipeCenter"/>
      </PropertyGroup>
      <PropertyGroup label="Stored Velocity">
        <Property name="Staggering"/>
        <Property name="BaseFlow"/>
        <Property name="BaseFlowVelocity"/>
      </PropertyGroup>
      <PropertyGroup label="Lengths (0 is automatic)">
        <Property name="WallPositions"/>
        <Property name="SideWallPositions"/>
        <Property name="EndWallPositions"/>
        <Property name="Period"/>
      </PropertyGroup>
      <PropertyGroup label="On the Walls (0 is automatic)">
        <Property name="LowerWallVelocity"/>
        <Property name="UpperWallVelocity"/>
        <Property name="WallTemperatures"/>
        <Property name="EqualWallTemperatures"/>
      </PropertyGroup>
      <PropertyGroup label="Scales (0 keeps the input's)">
        <Property name="FrictionVelocity"/>
        <Property name="ReferenceVelocity"/>
        <Property name="RotationRate"/>
      </PropertyGroup>
      <PropertyGroup label="Arrays">
        <Property name="Velocity"/>
        <Property name="VelocityX"/>
        <Property name="VelocityY"/>
        <Property name="VelocityZ"/>
        <Property name="VelocityKind"/>
        <Property name="Pressure"/>
        <Property name="PressureKind"/>
        <Property name="PressureLevel"/>
        <Property name="Temperature"/>
        <Property name="ReynoldsStress"/>
        <Property name="Mask"/>
        <Property name="MaskSense"/>
        <Property name="Valid"/>
        <Property name="DensityArray"/>
        <Property name="ViscosityArray"/>
        <Property name="EddyViscosity"/>
        <Property name="ModelledEnergy"/>
        <Property name="ComputedUnits"/>
        <Property name="Centering"/>
      </PropertyGroup>
      <Hints>
        @SurfaceHints@
      </Hints>
    </SourceProxy>
  </ProxyGroup>
</ServerManagerConfiguration>
