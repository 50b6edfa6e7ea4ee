#include "Readers/ReferenceProfile/KnownStatistics.h"

namespace wallflow
{
// To recognise another name or statistic, add it here. Names are in lower case, without blanks,
// brackets, TeX marks, hyphens, "mean", "+" or "/u_tau", and with t for theta. "rms:u" stands for
// all spellings of the rms of u (see Families in ProfileNames.cxx), and likewise var, cov, skew and
// flat. Sizes are judgements, in wall units, for turbulent flow along a smooth wall.
const std::vector<Statistic>& Statistics()
{
  constexpr Band any;
  constexpr const char* stresses = "uuPlus vvPlus wwPlus";
  // clang-format off
  static const std::vector<Statistic> table{
    // target, names, check, size, sign, growth, needs, over T+
    { "Distance", "y z y/h z/h y/d z/d y/delta z/delta y/delta99 z/delta99 y/d99 z/d99 y/r z/r 1r 1r/r yod zod", Check::Coordinate },
    { "YPlus", "yp yutau/nu", Check::Coordinate },
    { "YStar", "y* z* ystar zstar ytl ysl", Check::SemiLocal },
    { "DensityRatio", "rho rhom density", Check::Property },
    { "ViscosityRatio", "mu mum viscosity dynamicviscosity", Check::Property },
    { "UPlus", "u um umed uavg uave", Check::Velocity, { 10, 50 } },
    { "UFavrePlus", "ufav ufavre favreu", Check::Velocity, { 10, 50 } },
    { "UVanDriestPlus", "uvd uvandriest", Check::Velocity, { 10, 50 } },
    { "UTrettelLarssonPlus", "utl utrettel utrettellarsson uvdtrettel u* ustar", Check::Velocity, { 10, 50 } },
    { "WPlus", "w wm wmed wavg wave", Check::Small, { 0, 0.5 } },
    { "dUdyPlus", "du/dy dudy dumdy du/dz dudz dumdz", Check::Slope },
    { "uuPlus", "var:u rms:u r11", Check::Peak, { 4, 20 }, 0, { 1.2, 2.8 } },
    { "vvPlus", "var:v rms:v r22", Check::Peak, { 0.2, 3 }, 0, { -Infinity, 5.5 }, "uuPlus wwPlus" },
    { "wwPlus", "var:w rms:w r33", Check::Peak, { 0.4, 6 }, 0, { 1.2, 2.8 }, "uuPlus" },
    { "uvPlus", "cov:uv r12", Check::Peak, { 0.35, 1.5 }, -1 },
    { "uwPlus", "cov:uw r13", Check::Small, { 0, 0.3 }, 0, any, stresses },
    { "vwPlus", "cov:vw r23", Check::Small, { 0, 0.3 }, 0, any, stresses },
    { "kPlus", "k tke", Check::Peak, { 2, 8 } },
    { "TotalStressPlus", "totalstress totalshearstress tautotal tautot", Check::Peak, { 0.9, 1.1 } },
    { "ProductionPlus", "prod produc product production pk", Check::Budget },
    { "DissipationPlus", "diss dissip dissipat dissipation viscousdissipation viscdiss eps epsilon ds", Check::Budget },
    { "PressureStrainPlus", "ps pstrain presstrain pressstrain pressurestrain", Check::Budget },
    { "TurbulentTransportPlus", "td tdif tdiff turbdif turbdiff turbtrans turbulenttransport turbulentdiffusion", Check::Budget },
    { "PressureTransportPlus", "pd pdif pdiff presdiff pressdiff presstrans pressuretransport pressurediffusion", Check::Budget },
    { "VelocityPressure", "velp vpg velocitypressuregradient", Check::Budget }, // strain plus transport
    { "ViscousDiffusionPlus", "vd vdif vdiff visdiff viscdif viscdiff visctrans viscoustransport viscousdiffusion moleculardiffusion", Check::Budget },
    { "CoriolisPlus", "coriolis", Check::Budget },
    { "BudgetResidualPlus", "bal balance imbalance res resid residual", Check::Budget },
    { "uSkewness", "skew:u", Check::Lowest, { -20, -0.05 } },
    { "vSkewness", "skew:v", Check::Lowest, any, 0, any, "uSkewness" },
    { "wSkewness", "skew:w", Check::Lowest, any, 0, any, "uSkewness" },
    { "uFlatness", "flat:u", Check::Lowest, { 1, 1e9 } },
    { "vFlatness", "flat:v", Check::Lowest, { 1, 1e9 } },
    { "wFlatness", "flat:w", Check::Lowest, { 1, 1e9 } },
    { "PressureRmsPlus", "rms:p var:p", Check::Peak, { 1, 6 } },
    { "VorticityXRmsPlus", "rms:omx var:omx var=wxx var=omxx", Check::Rate, { 0.1, 0.35 } },
    { "VorticityYRmsPlus", "rms:omy var:omy var=wyy var=omyy", Check::Rate, { 0.1, 0.35 } },
    { "VorticityZRmsPlus", "rms:omz var:omz var=wzz var=omzz", Check::Rate, { 0.25, 0.6 } },
    { "TPlus", "t tm tmed tavg tave", Check::Temperature },
    { "TRmsPlus", "rms:t var:t", Check::Peak, { 0.02, 50 }, 0, { -Infinity, 1.5 }, "TPlus", { 0.1, 1 } },
    { "uTPlus", "cov:ut", Check::Peak, { 0.05, 200 }, 1, any, "TPlus", { 0.15, 3 } },
    { "vTPlus", "cov:vt", Check::Peak, { 0.02, 1.1 }, -1, any, "TPlus", { 0.008, 0.3 } },
    { "TotalHeatFluxPlus", "totalheatflux qtotal qtot", Check::Peak, { 0.9, 1.1 } },
    { "TurbulentPrandtl", "prt turbulentprandtlnumber", Check::Lowest },
    { "VPlus", "v vm vmed vavg vave", Check::Unused }, // these two count where z is wall-normal
    { "wTPlus", "cov:wt", Check::Unused },
    { "Other", "p pm dw/dy dwdy dt/dy dtdy conv convection omx omy omz wxy wxz wyz skew:p flat:p skew:t flat:t cov:up cov:vp cov:wp tpkbal pr' ps' psto' var:rho rms:rho mrms ych yhw uvs u*2 tvd t* ret* pr* lambda", Check::Unused }
  };
  // clang-format on
  return table;
}

bool IsStress(const std::string& target)
{
  return target == "kPlus" || (target.find_first_not_of("uvw") == 2 && target.substr(2) == "Plus");
}

const std::vector<std::string>& ProfileTargets()
{
  static const std::vector<std::string> targets = []
  {
    std::vector<std::string> names;
    for (const std::string stress : { "", "uu", "vv", "ww", "uv" })
    {
      for (const Statistic& row : Statistics())
      {
        const std::string target = row.Target;
        const bool notForK = target == "PressureStrainPlus" || target == "CoriolisPlus";
        if (target != "VelocityPressure" &&
          (stress.empty() ? row.Test != Check::Unused && !notForK : row.Test == Check::Budget))
        {
          names.push_back(stress + target);
        }
      }
    }
    return names;
  }();
  return targets;
}

std::string FindTarget(std::string_view name)
{
  const auto found = std::find_if(ProfileTargets().begin(), ProfileTargets().end(),
    [&](const std::string& target)
    { return target.size() == name.size() && Lower(target) == Lower(name); });
  return found == ProfileTargets().end() ? "" : *found;
}
}
