<Chart when="Plot" is="Mean Velocity" x="YPlus Distance" series="UPlus UVanDriestPlus"
  title="Mean velocity $U^+$"/>
<Chart when="Plot" is="Stresses" x="YPlus Distance" series="uuPlus vvPlus wwPlus uvPlus
  uuDispersivePlus vvDispersivePlus wwDispersivePlus uvDispersivePlus"
  title="Reynolds stresses $\overline{u_i u_j}^+$"/>
<Chart when="Plot" is="Budget" x="YPlus Distance" title="Loss and gain of $k^+$"
  series="ProductionPlus DissipationPlus TurbulentTransportPlus PressureTransportPlus
  ViscousDiffusionPlus ModelledDissipationPlus ModelledTransportPlus BudgetResidualPlus"/>
<Chart when="Plot" is="Shear Stress" x="YPlus Distance"
  series="dUdyPlus ViscousStressPlus uvPlus uvDispersivePlus ModelledStressPlus TotalStressPlus"
  title="Shear stresses $\tau^+$"/>
<Chart when="Plot" is="Energy" x="YPlus Distance" series="kPlus kDispersivePlus ModelledEnergyPlus"
  title="Kinetic energy $k^+$"/>
<Chart when="Plot" is="Semi-Local Velocity" x="YStar" series="UTrettelLarssonPlus"/>
<Chart when="Plot" is="Semi-Local Velocity" x="YPlus Distance"/>
<Chart when="Plot" is="Density and Viscosity" x="YOuter YPlus Distance"
  series="DensityRatio ViscosityRatio"/>
<Chart when="Plot" is="Vorticity" x="YPlus Distance" title="Vorticity $\omega_\mathrm{rms}^+$"
  series="VorticityXRmsPlus VorticityYRmsPlus VorticityZRmsPlus"/>
<Chart when="Plot" is="Pressure" x="YPlus Distance" series="PressureRmsPlus"/>
<Chart when="Plot" is="Skewness" x="YOuter YPlus Distance" series="uSkewness vSkewness wSkewness"
  title="Skewness $S$"/>
<Chart when="Plot" is="Flatness" x="YOuter YPlus Distance" series="uFlatness vFlatness wFlatness"
  title="Flatness $F$"/>
<Chart when="Plot" is="Model Ratios" x="YOuter YPlus Distance"
  series="ProductionOverDissipation Cmu StructureParameter"/>
<Chart when="Plot" is="Anisotropy" x="OneComponent" series="Isotropic" shape="triangle"/>
<Chart when="Plot" is="Anisotropy" x="YPlus Distance"/>
<Chart when="Plot" is="Temperature" x="YPlus Distance" series="TPlus"/>
<Chart when="Plot" is="Temperature RMS" x="YPlus Distance" series="TRmsPlus"/>
<Chart when="Plot" is="Heat Fluxes" x="YPlus Distance" series="uTPlus vTPlus TotalHeatFluxPlus"
  title="Heat fluxes $q^+$"/>
<Chart when="Plot" is="Cavitation" x="YPlus Distance" series="CavitationProbability"/>
<Chart when="Plot" is="Budget of uu" x="YPlus Distance"
  title="Loss and gain of $\overline{uu}^+$" series="uuProductionPlus uuDissipationPlus
  uuPressureStrainPlus uuTurbulentTransportPlus uuPressureTransportPlus uuViscousDiffusionPlus
  uuCoriolisPlus uuConvectionPlus uuModelledDissipationPlus uuModelledTransportPlus uuBudgetResidualPlus"/>
<Chart when="Plot" is="Budget of vv" x="YPlus Distance"
  title="Loss and gain of $\overline{vv}^+$" series="vvProductionPlus vvDissipationPlus
  vvPressureStrainPlus vvTurbulentTransportPlus vvPressureTransportPlus vvViscousDiffusionPlus
  vvCoriolisPlus vvConvectionPlus vvModelledDissipationPlus vvModelledTransportPlus vvBudgetResidualPlus"/>
<Chart when="Plot" is="Budget of ww" x="YPlus Distance"
  title="Loss and gain of $\overline{ww}^+$" series="wwProductionPlus wwDissipationPlus
  wwPressureStrainPlus wwTurbulentTransportPlus wwPressureTransportPlus wwViscousDiffusionPlus
  wwCoriolisPlus wwConvectionPlus wwModelledDissipationPlus wwModelledTransportPlus wwBudgetResidualPlus"/>
<Chart when="Plot" is="Budget of uv" x="YPlus Distance"
  title="Loss and gain of $\overline{uv}^+$" series="uvProductionPlus uvDissipationPlus
  uvPressureStrainPlus uvTurbulentTransportPlus uvPressureTransportPlus uvViscousDiffusionPlus
  uvCoriolisPlus uvConvectionPlus uvModelledDissipationPlus uvModelledTransportPlus uvBudgetResidualPlus"/>
