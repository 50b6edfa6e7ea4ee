#include "Readers/Couette/VelSlotSearch.h"

#include "Common/Core/Axis.h"
#include "Common/Core/Stencil.h"
#include "Readers/Couette/MeshProportions.h"

#include <cmath>
#include <iomanip>

namespace wallflow
{
namespace
{
// Rounding bounds: a source below 1e-13 of the squared gradient, a mismatch that is as good as 0,
// and a speed that is whole.
constexpr double LeastSource = 1e-26;
constexpr double LeastMismatch = 1e-20;
constexpr double SpeedRounding = 1e-12;
// Judgements. The pressure equation singles out a slot by this correlation, and this lead:
constexpr double ClearCorrelation = 0.5;
constexpr double ClearLead = 0.25;
// Another order of the slots wins with this share of the mismatch, and is a rival within a factor:
constexpr double BetterWithFluxes = 0.8;
constexpr double BetterWithoutFluxes = 0.25;
constexpr double RivalFactor = 2;
constexpr double NearContinuity = 0.3; ///< of DistanceFromContinuity, for a velocity
// Velocities, in units of the wall speed: a plane is uniform, a plane varies, a wall's is whole.
constexpr double UniformSpread = 1e-6;
constexpr double VaryingSpread = 1e-5;
constexpr double WholeSpeedError = 0.05;
/// An extrapolation to the wall may be off by this share of the change that it makes.
constexpr double ExtrapolationError = 0.4;

/// The least and greatest of some values, and their mean.
struct Extremes
{
  double Low = Infinity;
  double High = -Infinity;
  double Sum = 0;
  double Count = 0;

  void Add(double value)
  {
    if (std::isfinite(value))
    {
      this->Low = std::min(this->Low, value);
      this->High = std::max(this->High, value);
      this->Sum += value;
      ++this->Count;
    }
  }
  bool Uniform() const { return this->Count > 0 && this->High - this->Low <= UniformSpread; }
  double Mean() const { return this->Low == this->High ? this->Low : this->Sum / this->Count; }
};

/// Also if it holds no finite value.
bool IsConstant(VelSampler& sampler, int slot)
{
  Extremes range;
  for (const Index k : VelSampler::Spread(0, sampler.Shape().Cells[2], SomePlanes))
  {
    sampler.ForEachPlace([&](Index i, Index j) { range.Add(sampler.At(slot, i, j, k)); });
  }
  return range.Low >= range.High;
}

/// The correlation of a slot's Laplacian with -du_i/dx_j du_j/dx_i; NaN if the latter vanishes.
double PoissonCorrelation(
  VelSampler& sampler, const VelSlots& slots, const AxisFaces& faces, int slot)
{
  const std::vector<double> z = Midpoints(faces[2]);
  double cross = 0;
  double laplacians = 0;
  double sources = 0;
  double gradients = 0;
  for (const Index k : VelSampler::Spread(1, Length(z) - 1, SomePlanes))
  {
    std::array<StencilWeights, 3> first{};
    std::array<StencilWeights, 3> second{};
    for (int axis = 0; axis < 3; ++axis)
    {
      const double step = faces[axis][1] - faces[axis][0];
      const Vector3 nodes =
        axis < 2 ? Vector3{ -step, 0, step } : Vector3{ z[k - 1] - z[k], 0, z[k + 1] - z[k] };
      first[axis] = PolynomialWeights(nodes.data(), 3, 0, 1);
      second[axis] = PolynomialWeights(nodes.data(), 3, 0, 2);
    }
    sampler.ForEachPlace(
      [&](Index i, Index j)
      {
        const auto apply = [&](int field, int axis, const StencilWeights& weights)
        {
          double sum = 0;
          for (const Index node : { 0, 2 })
          {
            Index3 at{ i, j, k };
            at[axis] += node - 1;
            sum +=
              weights[node] * (sampler.At(field, at[0], at[1], at[2]) - sampler.At(field, i, j, k));
          }
          return sum;
        };
        double laplacian = 0;
        double source = 0;
        double gradient = 0;
        for (int a = 0; a < 3; ++a)
        {
          laplacian += apply(slot, a, second[a]);
          for (int b = 0; b < 3; ++b)
          {
            const double derivative = apply(slots.Velocity[a], b, first[b]);
            source -= derivative * apply(slots.Velocity[b], a, first[a]);
            gradient += derivative * derivative;
          }
        }
        if (gradient < LargestSquare)
        {
          laplacian = std::abs(laplacian) < LargestSquare ? laplacian : 0;
          cross += laplacian * source;
          laplacians += laplacian * laplacian;
          sources += source * source;
          gradients += gradient * gradient;
        }
      });
  }
  if (!(sources > LeastSource * gradients))
  {
    return NotANumber;
  }
  return laplacians > 0 ? cross / std::sqrt(laplacians) / std::sqrt(sources) : 0;
}

/// Moves the pressure to a slot; the field that was there takes the pressure's place.
void MovePressure(VelSlots& slots, int slot)
{
  for (int* other : { &slots.Unnamed, &slots.Temperature })
  {
    *other = *other == slot ? slots.Pressure : *other;
  }
  slots.Pressure = slot;
}

void PlacePressure(
  VelSampler& sampler, const AxisFaces& faces, VelSlots& slots, Provenance& origins)
{
  const double documented = PoissonCorrelation(sampler, slots, faces, slots.Pressure);
  const double other = PoissonCorrelation(sampler, slots, faces, slots.Unnamed);
  const bool clear =
    std::max(documented, other) > ClearCorrelation && std::abs(documented - other) > ClearLead;
  const bool bothLast = slots.Unnamed > slots.Flux[2];
  const bool ruledOut = bothLast && !std::isnan(documented) &&
    IsConstant(sampler, slots.Pressure) && !IsConstant(sampler, slots.Unnamed);
  if (clear ? other > documented : ruledOut)
  {
    MovePressure(slots, slots.Unnamed);
  }
  if (clear)
  {
    origins.Inferred.Add("Cp/2 is in slot ", slots.Pressure + 1,
      ": it follows the pressure equation with correlation ", std::setprecision(2),
      std::max(documented, other));
  }
  else
  {
    origins.Assumed.Add("The pressure (Cp/2) is in slot ", slots.Pressure + 1,
      "; the pressure equation does not single it out. Set PressureSlot if it is elsewhere.");
  }
}

void PlaceTemperature(VelSampler& sampler, VelSlots& slots, Provenance& origins)
{
  if (slots.Temperature < 0 || slots.Unnamed < slots.Velocity[2] || slots.Unnamed > slots.Flux[0])
  {
    return;
  }
  const bool constant = IsConstant(sampler, slots.Temperature);
  if (constant == IsConstant(sampler, slots.Unnamed))
  {
    origins.Assumed.Add("Temperature is in slot ", slots.Temperature + 1, " and Unnamed in slot ",
      slots.Unnamed + 1, "; they may be the other way round.");
    return;
  }
  if (constant)
  {
    std::swap(slots.Temperature, slots.Unnamed);
  }
  origins.Inferred.Add(
    "Temperature is in slot ", slots.Temperature + 1, ", since its neighbour is constant");
}

/// One component of a wall's velocity, and whether the ghosts gave it.
std::pair<double, bool> WallComponent(
  VelSampler& sampler, int slot, const std::vector<double>& zFaces, int side)
{
  const std::vector<double> z = Midpoints(zFaces);
  const int layers = static_cast<int>(std::min<Index>(3, Length(z)));
  const auto plane = [&](Index layer) { return side == 0 ? layer : Length(z) - 1 - layer; };
  Extremes ghost;
  Extremes mirrored;
  std::array<Extremes, 3> inner;
  sampler.ForEachPlace(
    [&](Index i, Index j)
    {
      ghost.Add(sampler.At(slot, i, j, plane(-1)));
      mirrored.Add((sampler.At(slot, i, j, plane(-1)) + sampler.At(slot, i, j, plane(0))) / 2);
      for (int layer = 0; layer < layers; ++layer)
      {
        inner[layer].Add(sampler.At(slot, i, j, plane(layer)));
      }
    });
  Vector3 nodes{};
  for (int layer = 0; layer < layers; ++layer)
  {
    nodes[layer] = z[plane(layer)];
  }
  const StencilWeights weights =
    PolynomialWeights(nodes.data(), layers, side == 0 ? zFaces.front() : zFaces.back(), 0);
  double extrapolated = 0;
  for (int layer = 0; layer < layers; ++layer)
  {
    extrapolated += weights[layer] * inner[layer].Mean();
  }

  // Over a first plane that varies, a uniform value is no accident. Zeros may just be unused.
  const bool varies = inner[0].High - inner[0].Low > VaryingSpread;
  const double tolerance =
    ExtrapolationError * std::abs(inner[0].Mean() - extrapolated) + UniformSpread;
  if (varies && mirrored.Uniform())
  {
    return { mirrored.Mean(), true };
  }
  const bool atRest =
    std::abs(extrapolated) < std::max(WholeSpeedError, std::abs(inner[0].Mean()) / 2);
  if (varies && ghost.Uniform() && (ghost.Mean() != 0 || atRest))
  {
    return { ghost.Mean(), true };
  }
  // In laminar flow both are uniform, and the profile has to choose.
  const bool ghostIsNearer =
    std::abs(ghost.Mean() - extrapolated) < std::abs(mirrored.Mean() - extrapolated);
  const Extremes& nearer = ghostIsNearer ? ghost : mirrored;
  if (nearer.Uniform() && std::abs(nearer.Mean() - extrapolated) <= tolerance)
  {
    return { nearer.Mean(), true };
  }
  const double whole = std::round(extrapolated); // velocities are in units of the wall speed
  return { std::abs(extrapolated - whole) < WholeSpeedError ? whole + 0.0 : extrapolated, false };
}
}

VelSlots PlaceVelocity(
  VelSampler& sampler, const std::optional<FluxConvention>& flux, Provenance& origins)
{
  const int count = sampler.Shape().Slots;
  std::optional<VelSlots> best;
  double least = Infinity;
  std::vector<double> scores;
  for (int unnamed = count - 1; unnamed >= 0; --unnamed)
  {
    const VelSlots slots = VelSlots::WithUnnamedAt(unnamed, count);
    if (flux && slots.Flux != flux->Slots)
    {
      continue;
    }
    // A product, since one component may be all that tells two orders apart. Without confirmed
    // fluxes, the documented order gives way only to one that fits in all three.
    const Vector3 parts = VelocityFluxMismatch(sampler, slots, flux);
    const double mismatch = flux
      ? (parts[0] + LeastMismatch) * (parts[1] + LeastMismatch) * (parts[2] + LeastMismatch)
      : parts[0] + parts[1] + parts[2];
    scores.push_back(mismatch);
    if (!best ||
      mismatch < (flux ? BetterWithFluxes * least : BetterWithoutFluxes * std::min(least, 1.0)))
    {
      best = slots;
      least = mismatch;
    }
  }
  // Fluxes that say nothing leave the velocity's own divergence.
  bool continuous = false;
  if (!flux)
  {
    double nearest = NearContinuity;
    for (const int unnamed : { best->Unnamed, count - 1, 2, 1, 0 })
    {
      const VelSlots slots = VelSlots::WithUnnamedAt(unnamed, count);
      if (const double distance = DistanceFromContinuity(sampler, slots.Velocity);
          distance < nearest)
      {
        best = slots;
        nearest = distance / RivalFactor;
        continuous = true;
      }
    }
  }
  const auto list = [](const std::array<int, 3>& s)
  { return Concat(s[0] + 1, ", ", s[1] + 1, ", ", s[2] + 1); };
  const std::string text =
    Concat("Velocity is in slots ", list(best->Velocity), " and the fluxes in ", list(best->Flux));
  // An equal score comes from equal values, and then the choice does not matter.
  const auto rivals = [&](double score) { return score != least && score < RivalFactor * least; };
  if (flux && std::any_of(scores.begin(), scores.end(), rivals))
  {
    origins.Assumed.Add(text, "; the unnamed slot resembles a velocity component as closely.");
  }
  else if (flux)
  {
    origins.Inferred.Add(text, ", whose divergence vanishes");
  }
  else if (continuous)
  {
    origins.Inferred.Add("Velocity is in slots ", list(best->Velocity),
      ", whose divergence nearly vanishes; that of the fluxes does not");
  }
  else
  {
    origins.Assumed.Add(text, "; no three slots have a divergence that confirms it.");
  }
  return *best;
}

double PoissonResidual(VelSampler& sampler, const VelSlots& slots, const AxisFaces& faces)
{
  const double correlation = PoissonCorrelation(sampler, slots, faces, slots.Pressure);
  return correlation < 0 ? 1 : std::sqrt(std::abs(1 - correlation * correlation));
}

void PlaceScalars(VelSampler& sampler, const AxisFaces& faces, int pressureOverride,
  VelSlots& slots, Provenance& origins)
{
  if (pressureOverride == 0)
  {
    PlacePressure(sampler, faces, slots, origins);
  }
  else
  {
    const int slot = pressureOverride - 1;
    if (slot != slots.Pressure && slot != slots.Unnamed && slot != slots.Temperature)
    {
      origins.Assumed.Add("PressureSlot ", pressureOverride,
        " holds the pressure, although it seems to hold a velocity or flux.");
    }
    MovePressure(slots, slot);
    origins.Read.Add("Cp/2 is in slot ", pressureOverride, " from PressureSlot");
  }
  PlaceTemperature(sampler, slots, origins);
}

Vector3 FindWallVelocity(VelSampler& sampler, const VelSlots& slots,
  const std::vector<double>& zFaces, int side, Provenance& origins)
{
  Vector3 velocity{ 0, 0, 0 };
  bool fromGhosts = true;
  for (int axis = 0; axis < 2; ++axis)
  {
    const auto [value, certain] = WallComponent(sampler, slots.Velocity[axis], zFaces, side);
    const double whole = std::round(value) + 0.0;
    velocity[axis] = !std::isfinite(value)      ? 0
      : std::abs(value - whole) < SpeedRounding ? whole
                                                : value;
    fromGhosts = fromGhosts && certain;
  }
  const std::string text = Concat("The ", side == 0 ? "lower" : "upper", " wall moves at (",
    velocity[0], ", ", velocity[1], ", 0)");
  if (fromGhosts)
  {
    origins.Inferred.Add(text, ", from the ghosts");
  }
  else
  {
    origins.Assumed.Add(text,
      ", as extrapolated from the flow; the ghost cells do not show it. FlowSetup can correct it.");
  }
  return velocity;
}
}
