#include "Plugin/Display/Quantities.h"

#include <map>

namespace wallflow
{
namespace
{
// No two quantities that share a chart share a colour.
constexpr int Blue = 0x0072b2;
constexpr int Red = 0xd5401e;
constexpr int Green = 0x009e73;
constexpr int Purple = 0x8e44ad;
constexpr int Amber = 0xe69f00;
constexpr int Sky = 0x56b4e9;
constexpr int Brown = 0x8c564b;
constexpr int Pink = 0xcc79a7;
constexpr int Olive = 0x7f7f1a;
constexpr int Black = 0x202020;
constexpr int Any = -1;

// No symbol has a backslash before an n, which a trace and a Python state take for a line break.
const std::map<std::string, QuantityStyle>& Table()
{
  using Q = QuantityStyle;
  static const std::map<std::string, QuantityStyle> table{
    // Abscissas
    { "YPlus", { "Wall distance", "y^+", Any, Q::Logarithmic } },
    { "Distance", { "Wall distance", "y" } },
    { "YOuter", { "Wall distance", "y/L_o" } },
    { "YStar", { "Semi-local wall distance", "y^*", Any, Q::Logarithmic } },
    { "Position", { "Streamwise position", "x" } },
    { "Eta", { "Similarity coordinate", R"(\eta)" } },
    { "Time", { "Time", "t" } },
    { "Frequency", { "Frequency", "f" } },
    { "StreamwiseWavelength", { "Streamwise wavelength", R"(\lambda_x)", Any, Q::Logarithmic } },
    { "SpanwiseWavelength", { "Spanwise wavelength", R"(\lambda_z)", Any, Q::Logarithmic } },
    { "Wavelength", { "Wavelength", R"(\lambda)", Any, Q::Logarithmic } },
    { "Wavenumber", { "Wavenumber", "k", Any, Q::Logarithmic } },
    { "Separation", { "Separation", R"(\Delta)" } },
    { "StreamwiseSeparation", { "Streamwise separation", R"(\Delta x)" } },
    { "SpanwiseSeparation", { "Spanwise separation", R"(\Delta z)" } },
    // Means and stresses
    { "UPlus", { "Velocity", "U^+", Blue } },
    { "VPlus", { "Wall-normal velocity", "V^+", Red } },
    { "WPlus", { "Spanwise velocity", "W^+", Green } },
    { "dUdyPlus", { "Viscous stress", "dU^+/dy^+", Sky } },
    { "uuPlus", { "Streamwise stress", R"(\overline{uu}^+)", Blue } },
    { "vvPlus", { "Wall-normal stress", R"(\overline{vv}^+)", Red } },
    { "wwPlus", { "Spanwise stress", R"(\overline{ww}^+)", Green } },
    { "uvPlus", { "Shear stress", R"(\overline{uv}^+)", Purple } },
    { "uwPlus", { "Stress", R"(\overline{uw}^+)", Sky } },
    { "vwPlus", { "Stress", R"(\overline{vw}^+)", Brown } },
    { "kPlus", { "Kinetic energy", "k^+", Amber } },
    { "TotalStressPlus", { "Total stress", R"(\tau^+)", Black } },
    // Rough walls, models, and fluids that vary
    { "uuDispersivePlus", { "Dispersive stress", R"(\tilde{u}\tilde{u}^+)", Sky } },
    { "vvDispersivePlus", { "Dispersive stress", R"(\tilde{v}\tilde{v}^+)", Amber } },
    { "wwDispersivePlus", { "Dispersive stress", R"(\tilde{w}\tilde{w}^+)", Olive } },
    { "uvDispersivePlus", { "Dispersive stress", R"(\tilde{u}\tilde{v}^+)", Pink } },
    { "kDispersivePlus", { "Dispersive energy", R"(\tilde{k}^+)", Pink } },
    { "FluidFraction", { "Fluid fraction", R"(\phi)", Brown } },
    { "ModelledStressPlus", { "Modelled stress", R"(\tau_\mathrm{model}^+)", Green } },
    { "ModelledEnergyPlus", { "Modelled energy", R"(k_\mathrm{model}^+)", Green } },
    { "ViscousStressPlus", { "Viscous stress", R"(\tau_\mu^+)", Blue } },
    { "DensityRatio", { "Density", R"(\rho/\rho_w)", Blue } },
    { "ViscosityRatio", { "Viscosity", R"(\mu/\mu_w)", Red } },
    { "UFavrePlus", { "Favre velocity", R"(\tilde{U}^+)", Purple } },
    { "UVanDriestPlus", { "Van Driest velocity", R"(U_\mathrm{VD}^+)", Red } },
    { "UTrettelLarssonPlus", { "Trettel-Larsson velocity", R"(U_\mathrm{TL}^+)", Green } },
    // Budgets: of k as they stand, and of one stress after uu, vv, ww or uv
    { "ProductionPlus", { "Production", "", Blue } },
    { "DissipationPlus", { "Dissipation", "", Red, Q::Loss } },
    { "TurbulentTransportPlus", { "Turbulent transport", "", Green } },
    { "PressureTransportPlus", { "Pressure transport", "", Purple } },
    { "ViscousDiffusionPlus", { "Viscous diffusion", "", Amber } },
    { "PressureStrainPlus", { "Pressure strain", "", Sky } },
    { "CoriolisPlus", { "Coriolis", "", Brown } },
    { "ConvectionPlus", { "Convection", "", Pink } },
    { "ModelledDissipationPlus", { "Modelled dissipation", "", Pink, Q::Loss } },
    { "ModelledTransportPlus", { "Modelled transport", "", Olive } },
    { "BudgetResidualPlus", { "Residual", "", Black } },
    // Higher moments, and the ratios of models
    { "uSkewness", { "Skewness", "S_u", Blue } },
    { "vSkewness", { "Skewness", "S_v", Red } },
    { "wSkewness", { "Skewness", "S_w", Green } },
    { "uFlatness", { "Flatness", "F_u", Blue } },
    { "vFlatness", { "Flatness", "F_v", Red } },
    { "wFlatness", { "Flatness", "F_w", Green } },
    { "PressureRmsPlus", { "Pressure", R"(p_\mathrm{rms}^+)", Purple } },
    { "VorticityXRmsPlus", { "Vorticity", R"(\omega_{x,\mathrm{rms}}^+)", Blue } },
    { "VorticityYRmsPlus", { "Vorticity", R"(\omega_{y,\mathrm{rms}}^+)", Red } },
    { "VorticityZRmsPlus", { "Vorticity", R"(\omega_{z,\mathrm{rms}}^+)", Green } },
    { "ProductionOverDissipation", { "Production over dissipation", R"(P/\varepsilon)", Blue } },
    { "ShearParameter", { "Shear parameter", R"(Sk/\varepsilon)", Amber } },
    { "EddyViscosityPlus", { "Eddy viscosity", "\u03bd_t^+", Purple } },
    { "Cmu", { "Coefficient", R"(C_\mu)", Red } },
    { "StructureParameter", { "Structure parameter", R"(-\overline{uv}/k)", Green } },
    // Heat
    { "TPlus", { "Temperature", "T^+", Red } },
    { "TRmsPlus", { "Temperature", R"(T_\mathrm{rms}^+)", Amber } },
    { "uTPlus", { "Streamwise heat flux", R"(\overline{uT}^+)", Blue } },
    { "vTPlus", { "Wall-normal heat flux", R"(\overline{vT}^+)", Red } },
    { "TotalHeatFluxPlus", { "Total heat flux", "q^+", Black } },
    { "TurbulentPrandtl", { "Turbulent Prandtl number", "Pr_t", Green } },
    // Anisotropy and quadrants
    { "AnisotropyII", { "Second invariant", "II_b", Amber } },
    { "AnisotropyIII", { "Third invariant", "III_b", Purple } },
    { "OneComponent", { "One-component share", "C_{1c}", Red } },
    { "TwoComponent", { "Two-component share", "C_{2c}", Green } },
    { "Isotropic", { "Isotropic share", "C_{3c}", Blue } },
    { "uvQ1Plus", { "Outward interactions", R"(\overline{uv}_{Q1}^+)", Amber } },
    { "uvQ2Plus", { "Ejections", R"(\overline{uv}_{Q2}^+)", Blue } },
    { "uvQ3Plus", { "Inward interactions", R"(\overline{uv}_{Q3}^+)", Green } },
    { "uvQ4Plus", { "Sweeps", R"(\overline{uv}_{Q4}^+)", Red } },
    { "Q1Fraction", { "Share of outward interactions", "Q1", Amber } },
    { "Q2Fraction", { "Share of ejections", "Q2", Blue } },
    { "Q3Fraction", { "Share of inward interactions", "Q3", Green } },
    { "Q4Fraction", { "Share of sweeps", "Q4", Red } },
    // Maps
    { "Euu", { "Spectrum", "E_{uu}", Blue } },
    { "Evv", { "Spectrum", "E_{vv}", Red } },
    { "Eww", { "Spectrum", "E_{ww}", Green } },
    { "Epp", { "Spectrum", "E_{pp}", Purple } },
    { "Euv", { "Cospectrum", "E_{uv}", Amber, Q::Signed } },
    { "Ruu", { "Correlation", "R_{uu}", Blue, Q::Signed } },
    { "Rvv", { "Correlation", "R_{vv}", Red, Q::Signed } },
    { "Rww", { "Correlation", "R_{ww}", Green, Q::Signed } },
    { "Rpp", { "Correlation", "R_{pp}", Purple, Q::Signed } },
    { "Probability", { "Probability", "" } },
    { "Density", { "Density", "" } },
    { "ScaledQ", { "Second invariant", R"(Q/\langle Q_W\rangle)" } },
    { "ScaledR", { "Third invariant", R"(R/\langle Q_W\rangle^{3/2})" } },
    { "uPrimePlus", { "Streamwise fluctuation", R"(u^{\prime +})" } },
    { "vPrimePlus", { "Wall-normal fluctuation", R"(v^{\prime +})" } },
    // Shear layers
    { "Delta99", { "Thickness", R"(\delta_{99})", Green } },
    { "DisplacementThickness", { "Displacement thickness", R"(\delta^*)", Red } },
    { "MomentumThickness", { "Momentum thickness", R"(\theta)", Blue } },
    { "VorticityThickness", { "Vorticity thickness", R"(\delta_\omega)", Amber } },
    { "HalfWidth", { "Half width", "r_{1/2}", Blue } },
    { "CenterlineVelocity", { "Centreline velocity", "U_c", Red } },
    { "ShapeFactor", { "Shape factor", "H", Purple } },
    { "ShearStress", { "Wall shear stress", R"(\tau_w/\rho)", Brown } },
    { "WallPressure", { "Wall pressure", R"(p_w/\rho)", Purple } },
    { "SkinFriction", { "Skin friction", "c_f", Brown } },
    { "ReTheta", { "Reynolds number", R"(Re_\theta)", Sky } },
    { "ReTau", { "Reynolds number", R"(Re_\tau)", Black } },
    { "ScaledU", { "Scaled velocity", "U", Blue } },
    { "ScaledTheta", { "Scaled temperature", R"(\Theta)", Red } },
    // Cavitation
    { "Kcrit", { "Critical cavitation number", R"(K_\mathrm{crit})" } },
    { "WallVelocity", { "Wall velocity", R"(U_0\ \mathrm{(m/s)})" } },
    { "AmbientPressure", { "Ambient pressure", R"(p_0\ \mathrm{(Pa)})" } },
    { "WaterTemperature", { "Water temperature", R"(T\ \mathrm{({}^\circ C)})" } },
    { "CavitatingFraction", { "Cavitating fraction", "V_c/V", Red, Q::CavitatesIfHigh } },
    { "CavitationProbability", { "Probability of cavitating", "P_c", Red, Q::CavitatesIfHigh } },
    { "Cavitating", { "Cavitating", "", Red, Q::CavitatesIfHigh } },
    { "CavitatingVolume", { "Cavitating volume", "V_c", Brown, Q::CavitatesIfHigh } },
    { "Sites", { "Number of sites", "N", Green, Q::CavitatesIfHigh } },
    { "TrackId", { "Track", "", Any, Q::Label } },
    { "InceptionMargin", { "Margin to inception", "", Any, Q::Signed | Q::CavitatesIfLow } },
    { "Gap", { "Gap", R"(2h\ \mathrm{(m)})", Purple } },
    { "CpThreshold", { "Threshold", "C_p", Blue } },
    { "CavitationMargin", { "Cavitation margin", "", Any, Q::Signed | Q::CavitatesIfLow } },
    { "CavitationNumber", { "Cavitation number", "K", Any, Q::CavitatesIfLow } },
    { "EffectiveCp", { "Effective pressure coefficient", "", Any, Q::CavitatesIfLow } },
    // Fields
    { "Cp", { "Pressure coefficient", "C_p" } },
    { "Pressure", { "Pressure", "p" } },
    { "Velocity", { "Velocity", "u" } },
    { "U", { "Velocity", "U", Blue } },
    { "Temperature", { "Temperature", "T" } },
    { "Q", { "Second invariant", "Q", Any, Q::Signed } },
    { "R", { "Third invariant", "R", Any, Q::Signed } },
    { "Lambda2", { "Eigenvalue", R"(\lambda_2)", Any, Q::Signed } },
    { "StrainIII", { "Strain invariant", "III_S", Any, Q::Signed } },
    { "StrainII", { "Strain invariant", "II_S" } },
    { "SwirlingStrength", { "Swirling strength", R"(\lambda_{ci})" } },
    { "StreamwiseVorticity", { "Streamwise vorticity", R"(\omega_x)", Any, Q::Signed } },
    { "FrictionVelocity", { "Friction velocity", R"(u_\tau)", Blue } },
    { "TurbulentKineticEnergy", { "Turbulent kinetic energy", "k" } },
    { "Mode", { "Mode", "", Any, Q::Signed } },
    { "ModeImaginary", { "Mode, imaginary part", "", Any, Q::Signed } },
    { "Phase", { "Phase", "", Any, Q::Signed } },
    { "StretchRatio", { "Stretch ratio", "" } },
  };
  return table;
}

/// The rest of a name that starts or ends with a word; empty if it does not.
std::string After(const std::string& start, const std::string& name)
{
  return name.rfind(start, 0) == 0 ? name.substr(start.size()) : "";
}

std::string Before(const std::string& end, const std::string& name)
{
  const std::size_t rest = name.size() - std::min(name.size(), end.size());
  return name.substr(rest) == end ? name.substr(0, rest) : "";
}

std::optional<QuantityStyle> Find(const std::string& name)
{
  if (name.empty() || Table().count(name) > 0)
  {
    return name.empty() ? std::nullopt : std::optional(Table().at(name));
  }
  for (const char* stress : { "uu", "vv", "ww", "uv" })
  {
    if (std::optional<QuantityStyle> term = Find(After(stress, name)))
    {
      return term;
    }
  }
  std::optional<QuantityStyle> found;
  if ((found = Find(After("Premultiplied", name))))
  {
    found->Title = "Premultiplied";
    found->Symbol = R"(k\,)" + found->Symbol;
  }
  else if ((found = Find(Before("Plus", name))) && !found->Symbol.empty())
  {
    found->Symbol += "^+";
  }
  else if (const std::string stem = Before("Outer", name);
           !stem.empty() && (found = Find(stem + "Plus")))
  {
    // The chart's title has the unit of several series.
    found->Symbol = Before("^+", found->Symbol) +
      (stem == "U" ? "/U_o" : (stem == "PressureRms" ? "/U_o^2" : ""));
  }
  else if ((found = Find(Before("Fluctuation", name))))
  {
    found = { found->Title + " fluctuation", "", found->Color,
      QuantityStyle::Signed | (found->Flags & QuantityStyle::CavitatesIfLow) };
  }
  return found;
}
}

std::string QuantityStyle::ShortLabel() const
{
  return this->Symbol.empty() ? this->Title : "$" + this->Symbol + "$";
}

std::string QuantityStyle::LongLabel() const
{
  return this->Symbol.empty() ? this->Title : this->Title + " " + this->ShortLabel();
}

std::optional<std::array<double, 3>> QuantityStyle::Rgb() const
{
  const auto part = [this](int shift) { return ((this->Color >> shift) & 0xff) / 255.0; };
  return this->Color < 0 ? std::nullopt
                         : std::optional(std::array<double, 3>{ part(16), part(8), part(0) });
}

QuantityStyle StyleOf(const std::string& name, const std::string& abscissa)
{
  const std::optional<QuantityStyle> scaled = Find(abscissa == "Eta" ? "Scaled" + name : "");
  return scaled ? *scaled : Find(name).value_or(QuantityStyle{ AsText(name), "" });
}

std::string AsText(const std::string& name)
{
  std::string text;
  for (const char letter : name)
  {
    // VTK's plain text has no escape for a bar, so a broken one stands for it.
    text += letter == '$' ? R"(\$)" : (letter == '|' ? "\u00a6" : std::string(1, letter));
  }
  return text;
}
}
