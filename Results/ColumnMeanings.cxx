#include "Results/ColumnMeanings.h"

#include <optional>
#include <utility>

namespace wallflow
{
namespace
{
/// `#` stands for the words that the name has in that place.
struct Rule
{
  const char* Name;
  const char* Meaning;
  const char* Beside = nullptr; ///< a column without which the rule does not hold
};

// The first that fits is taken. A name may also end in Plus, Outer or Error.
constexpr Rule Rules[] = {
  // Tables in which names have a meaning of their own
  { "Frequency", "frequency, in cycles in the data's unit of time" },
  { "Energy", "the mode's share of the energy" },
  { "CumulativeEnergy", "the share of the energy in the modes up to this one" },
  { "GrowthRate", "rate of exponential growth of the mode" },
  { "Mode", "number of the mode" },
  { "Amplitude", "amplitude of the wave" },
  { "Velocity", "displacement of the centroid over the lifetime", "TrackId" },
  { "Density", "probability density: the bin's share of the volume over its area", "BinCenter" },
  { "U", "mean velocity in similarity form", "Eta" },
  { "Theta", "mean temperature in similarity form", "Eta" },
  { "Value", "the quantity that the end of the row names" },
  // Coordinates
  { "X", "x coordinate" },
  { "Y", "y coordinate" },
  { "Z", "z coordinate" },
  { "YPlus", "distance from the wall, y u_tau / nu" },
  { "YOuter", "distance from the wall over the outer length" },
  { "YStar", "semi-local distance from the wall, y+ sqrt(rho+) / mu+" },
  { "Distance", "distance from the wall" },
  { "Position", "position along the stream" },
  { "Eta", "similarity coordinate" },
  { "Time", "time" },
  { "BinCenter", "middle of the bin; 0 is across the map and 1 is up" },
  { "Wavenumber", "2 pi over the wavelength" },
  { "Wavelength", "wavelength; that of mode 0 is given as twice the period" },
  { "Separation", "distance between the two points" },
  { "#Wavenumber", "# wavenumber, 2 pi over the wavelength" },
  { "#Wavelength", "# wavelength; that of mode 0 is given as twice the period" },
  { "#Separation", "# distance between the two points" },
  // Spectra
  { "PremultipliedE#", "spectral density of # times the wavenumber, or times both in a plane" },
  { "E#", "one-sided spectrum of #: each mode's part of the (co)variance", "PremultipliedEuu" },
  { "R#", "two-point correlation coefficient of #", "Ruu" },
  // Profiles
  { "U", "mean streamwise velocity, relative to the wall" },
  { "V", "mean velocity away from the wall" },
  { "W", "mean spanwise velocity" },
  { "dUdy", "slope of the mean velocity, dU/dy" },
  { "uu", "Reynolds stress <u'u'>" },
  { "vv", "Reynolds stress <v'v'>" },
  { "ww", "Reynolds stress <w'w'>" },
  { "uv", "Reynolds stress <u'v'>" },
  { "uw", "Reynolds stress <u'w'>" },
  { "vw", "Reynolds stress <v'w'>" },
  { "k", "turbulent kinetic energy" },
  { "#Dispersive", "dispersive part of #: that of the time means over the plane" },
  { "TotalStress", "total shear stress: viscous, turbulent, dispersive and modelled" },
  { "ViscousStress", "viscous shear stress" },
  { "ModelledStress", "shear stress of the turbulence model" },
  { "ModelledEnergy", "kinetic energy of the turbulence model" },
  { "ModelledViscosity", "eddy viscosity of the turbulence model" },
  { "FluidFraction", "share of the plane that is fluid" },
  { "Samples", "number of samples that count" },
  { "DensityRatio", "mean density over that at the wall" },
  { "ViscosityRatio", "mean dynamic viscosity over that at the wall" },
  { "UFavre", "Favre mean of the streamwise velocity" },
  { "UVanDriest", "mean velocity in van Driest's transformation" },
  { "UTrettelLarsson", "mean velocity in Trettel and Larsson's transformation" },
  { "#ModelledDissipation", "budget of #: dissipation by the turbulence model, a loss" },
  { "#ModelledTransport", "budget of #: transport by the turbulence model" },
  { "ProductionOverDissipation", "production of k over its dissipation" },
  { "#Production", "budget of #: production" },
  { "#Dissipation", "budget of #: dissipation, to be subtracted from the other terms" },
  { "#TurbulentTransport", "budget of #: turbulent transport" },
  { "#PressureTransport", "budget of #: pressure transport" },
  { "#PressureStrain", "budget of #: pressure strain" },
  { "#ViscousDiffusion", "budget of #: viscous diffusion" },
  { "#Coriolis", "budget of #: Coriolis term" },
  { "#Convection", "budget of #: convection by the mean flow" },
  { "#BudgetResidual", "budget of #: the gains less the dissipation" },
  { "#Skewness", "skewness of #" },
  { "#Flatness", "flatness of #" },
  { "PressureRms", "rms of the pressure over the density" },
  { "VorticityXRms", "rms of the streamwise vorticity" },
  { "VorticityYRms", "rms of the wall-normal vorticity" },
  { "VorticityZRms", "rms of the spanwise vorticity" },
  { "CavitationProbability", "share of the plane that cavitates" },
  { "ShearParameter", "dU/dy k / epsilon" },
  { "EddyViscosity", "-<u'v'> / (dU/dy)" },
  { "Cmu", "eddy viscosity times epsilon / k^2" },
  { "StructureParameter", "-<u'v'> / k" },
  { "AnisotropyII", "second invariant of the anisotropy, -b_ij b_ji / 2" },
  { "AnisotropyIII", "third invariant of the anisotropy, det b" },
  { "OneComponent", "barycentric share of one-component turbulence" },
  { "TwoComponent", "barycentric share of two-component turbulence" },
  { "Isotropic", "barycentric share of isotropic turbulence" },
  { "T", "mean temperature, relative to the wall" },
  { "TRms", "rms of the temperature" },
  { "uT", "streamwise turbulent heat flux <u'T'>" },
  { "vT", "wall-normal turbulent heat flux <v'T'>" },
  { "TotalHeatFlux", "total heat flux away from the wall" },
  { "TurbulentPrandtl", "turbulent Prandtl number" },
  { "uvQ#", "part of <u'v'> in quadrant #" },
  { "Q#Fraction", "share of the plane in quadrant #" },
  { "Probability", "the bin's share of the volume" },
  // Along a wall or a layer
  { "ShearStress", "streamwise stress on the wall over the density" },
  { "SkinFriction", "skin friction coefficient" },
  { "WallPressure", "pressure on the wall over the density" },
  { "FrictionVelocity", "friction velocity" },
  { "Delta99", "height at which the velocity is 99 % of that at the edge" },
  { "#Thickness", "# thickness" },
  { "ShapeFactor", "displacement thickness over momentum thickness" },
  { "ReTheta", "Reynolds number of the momentum thickness" },
  { "ReTau", "friction Reynolds number" },
  { "EdgeVelocity", "velocity at the edge of the layer" },
  { "Center", "position of the layer's centre" },
  { "VelocityDifference", "difference of the two streams' velocities" },
  { "CenterlineVelocity", "velocity on the jet's centreline" },
  { "HalfWidth", "distance at which the velocity is half that on the centreline" },
  { "Scatter", "scatter of U over the stations" },
  // Cavitation
  { "Kcrit", "critical cavitation number" },
  { "Kshift", "shift of the threshold by the ambient conditions" },
  { "WallVelocity", "velocity of the wall, in m/s" },
  { "AmbientPressure", "ambient pressure, in Pa" },
  { "WaterTemperature", "temperature of the water, in degrees Celsius" },
  { "CpThreshold", "pressure coefficient below which the flow cavitates" },
  { "CavitatingFraction", "share of the fluid's volume that cavitates" },
  { "CavitatingVolume", "volume that cavitates" },
  { "Sites", "mean number of sites in a snapshot" },
  { "Gap", "distance between the walls at the data's Reynolds number, in m" },
  { "InceptionMargin", "lowest pressure coefficient less the threshold" },
  { "Subcooling", "boiling point less the temperature, in K" },
  { "SiteId", "number of the site" },
  { "TrackId", "number of the track" },
  { "Cells", "number of cells" },
  { "Volume", "volume" },
  { "MaximumVolume", "greatest volume over the track's life" },
  { "EquivalentDiameter", "diameter of a sphere of that volume, or on a flat grid of a disc" },
  { "Centroid", "centroid" },
  { "Extent", "size along each axis" },
  { "MinimumMargin", "lowest margin to cavitation" },
  { "WallDistance", "distance of the centroid from the wall" },
  { "Birth", "first time of the track" },
  { "Lifetime", "last time of the track less its first" },
  { "Complete", "1 if both ends of the track were seen" },
  { "Merges", "number of tracks that ended in this one" },
  { "Splits", "number of tracks that began from this one" },
  { "#Mean", "mean of # over the site's volume", "SiteId" },
  { "Mode#", "coefficient of mode #", "Time" },
};

std::optional<std::string> Before(const std::string& name, const std::string& end)
{
  return name.size() > end.size() && name.compare(name.size() - end.size(), end.size(), end) == 0
    ? std::optional(name.substr(0, name.size() - end.size()))
    : std::nullopt;
}

std::optional<std::string> Apply(const Rule& rule, const std::string& name)
{
  const std::string pattern = rule.Name;
  const std::size_t place = pattern.find('#');
  if (place == Nowhere)
  {
    return name == pattern ? std::optional<std::string>(rule.Meaning) : std::nullopt;
  }
  const std::string end = pattern.substr(place + 1);
  // A term of a budget that names no stress is one of k.
  const bool isOfEnergy = name == end && StartsWith(rule.Meaning, "budget");
  const auto start = isOfEnergy ? std::optional<std::string>("k") : Before(name, end);
  if (!start || start->size() <= place || !StartsWith(*start, pattern.substr(0, place)) ||
    Before(*start, "Plus"))
  {
    return {};
  }
  std::string meaning = rule.Meaning;
  const bool isWord = place == 0 && rule.Beside == nullptr && start->size() > 2;
  return meaning.replace(meaning.find('#'), 1, isWord ? Lower(*start) : start->substr(place));
}

std::optional<std::string> MeaningOf(const std::string& name, const OwnTable& table)
{
  if (const auto of = Before(name, "Error"); of && table.Find(*of))
  {
    return "standard error of " + *of;
  }
  for (const Rule& rule : Rules)
  {
    if (auto meaning = !rule.Beside || table.Find(rule.Beside) ? Apply(rule, name) : std::nullopt)
    {
      return meaning;
    }
  }
  for (const auto& [end, unit] :
    { std::pair("Plus", "; in wall units"), { "Outer", "; in outer units" } })
  {
    if (const auto stem = Before(name, end))
    {
      const auto meaning = MeaningOf(*stem, table);
      return meaning.value_or(*stem) + unit;
    }
  }
  return {};
}

std::optional<std::string> MeaningOfField(
  const Column& column, const std::optional<ArrayRecord>& record)
{
  if (!record || record->What == Quantity::Unknown)
  {
    const bool isPlace = column.Name == "X" || column.Name == "Y" || column.Name == "Z";
    return isPlace && !record ? std::optional(Lower(column.Name) + " coordinate") : std::nullopt;
  }
  std::string quantity = InfoOf(record->What).Word;
  std::replace(quantity.begin(), quantity.end(), '-', ' ');
  return Concat(record->What == Quantity::Derived ? "WallFlow's " + column.Name : quantity, " (",
    record->Describe(), ")", column.Components == 6 ? "; components XX, YY, ZZ, XY, YZ, XZ" : "");
}
}

std::vector<std::string> MeaningsOf(const OwnTable& table, bool isTable,
  const std::function<std::optional<ArrayRecord>(const std::string&)>& recordOf)
{
  // The columns of a spectrum in time have the names of their signals.
  const bool ofSignals = table.Columns[0].Name == "Frequency" && !table.Find("GrowthRate");
  const bool isMap = table.Find("PremultipliedEuu") || table.Find("Ruu") ||
    table.Find("BinCenter") || table.Find("InceptionMargin");
  // All of WallFlow's tables have single values, except a wall law and the modes' coefficients.
  const bool byName =
    isMap || (isTable && (!table.Values.empty() || table.Find("UPlus") || table.Find("Mode0")));
  std::vector<std::string> meanings;
  for (const Column& column : table.Columns)
  {
    const auto meaning =
      byName ? MeaningOf(column.Name, table) : MeaningOfField(column, recordOf(column.Name));
    meanings.push_back(byName && ofSignals && !meanings.empty()
        ? "one-sided spectral density of " + column.Name
        : meaning.value_or("the input's array of this name"));
  }
  return meanings;
}
}
