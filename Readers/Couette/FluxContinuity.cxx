#include "Readers/Couette/FluxContinuity.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Judgement: noise of 1e-4 leaves a few per cent. Wrong faces may too, but more than the right
/// ones.
constexpr double LargestResidual = 0.2;
/// Judgement: residuals, or squared fluxes at the walls, within this factor are alike but for
/// noise.
constexpr double NoiseFactor = 2;
// Rounding bounds: a residual that is as good as 0, and the share by which equal distances differ.
constexpr double ExactResidual = 1e-9;
constexpr double DistanceRounding = 1e-6;

/// How unlike two series are, whatever positive factor lies between them: 0 to 1.
struct Likeness
{
  double Cross = 0;
  std::array<double, 2> Squares{};

  void Add(double velocity, double flux)
  {
    if (std::abs(flux) < LargestUsable)
    {
      // A slot that was never filled may hold NaN, and is no velocity.
      velocity = std::abs(velocity) < LargestUsable ? velocity : LargestUsable;
      this->Cross += velocity * flux;
      this->Squares[0] += velocity * velocity;
      this->Squares[1] += flux * flux;
    }
  }
  double Distance() const
  {
    const double norm = std::sqrt(this->Squares[0]) * std::sqrt(this->Squares[1]);
    return norm > 0                          ? std::clamp(1 - this->Cross / norm, 0.0, 1.0)
      : this->Squares[0] == this->Squares[1] ? 0
                                             : 1;
  }
};

/// Whether the plane that a convention takes for a wall's face has no more flux than the last face
/// at the other wall, allowing for noise.
bool WallIsTight(VelSampler& sampler, const FluxConvention& flux)
{
  const Index top = sampler.Shape().Cells[2] - 1;
  std::array<double, 2> squares{};
  sampler.ForEachPlace(
    [&](Index i, Index j)
    {
      for (const int end : { 0, 1 })
      {
        const double value =
          sampler.At(flux.Slots[2], i, j, flux.OnUpperFace[2] == (end == 0) ? top : 0);
        squares[end] += std::abs(value) < LargestUsable ? value * value : 0;
      }
    });
  return squares[0] <= NoiseFactor * squares[1];
}

/// The median residual of a few planes; infinite if none has a signal.
double TypicalResidual(VelSampler& sampler, const FluxConvention& flux)
{
  std::vector<double> residuals;
  for (const Index k : VelSampler::Spread(0, sampler.Shape().Cells[2], FewPlanes))
  {
    if (const double residual = FluxBalance(sampler, flux, k).Fit(0).Residual; residual < Infinity)
    {
      residuals.push_back(residual);
    }
  }
  return residuals.empty() ? Infinity : Median(residuals);
}

/// How far the horizontal fluxes are from the velocity on the faces that a convention gives them.
double DistanceFromVelocity(VelSampler& sampler, const FluxConvention& flux)
{
  const VelShape& shape = sampler.Shape();
  double least = Infinity;
  for (int unnamed = 0; unnamed < shape.Slots; ++unnamed)
  {
    const VelSlots slots = VelSlots::WithUnnamedAt(unnamed, shape.Slots);
    if (slots.Flux == flux.Slots)
    {
      const Vector3 mismatch = VelocityFluxMismatch(sampler, slots, flux);
      least = std::min(least, mismatch[0] + mismatch[1]);
    }
  }
  return least;
}
}

CellBalance FluxBalance(VelSampler& sampler, const FluxConvention& flux, Index k)
{
  const Index top = sampler.Shape().Cells[2];
  CellBalance balance;
  sampler.ForEachPlace(
    [&](Index i, Index j)
    {
      Vector3 cell{};
      double squares = 0;
      for (int axis = 0; axis < 3; ++axis)
      {
        for (const Index side : { 0, 1 })
        {
          Index3 at{ i, j, k };
          at[axis] += side - (flux.OnUpperFace[axis] ? 1 : 0);
          // Nothing crosses a wall, whatever the ghosts hold.
          const double value =
            at[2] < 0 || at[2] >= top ? 0 : sampler.At(flux.Slots[axis], at[0], at[1], at[2]);
          cell[axis] += side == 1 ? value : -value;
          squares += value * value;
        }
      }
      balance.Add(cell, squares);
    });
  return balance;
}

std::optional<FluxConvention> FindFluxes(VelSampler& sampler)
{
  const int slots = sampler.Shape().Slots;
  std::vector<std::pair<FluxConvention, double>> fits; // the likelier first
  double least = Infinity;
  for (int unnamed = slots - 2; unnamed >= slots - 5; --unnamed)
  {
    for (int faces = 7; faces >= 0; --faces)
    {
      const FluxConvention flux{ VelSlots::WithUnnamedAt(unnamed, slots).Flux,
        { (faces & 1) != 0, (faces & 2) != 0, (faces & 4) != 0 } };
      const double residual =
        WallIsTight(sampler, flux) ? TypicalResidual(sampler, flux) : Infinity;
      if (residual < LargestResidual)
      {
        fits.emplace_back(flux, residual);
        least = std::min(least, residual);
      }
    }
  }
  // A flow of one Fourier mode also fits with its faces shifted, and a two-dimensional one with any
  // slot that is constant along the third axis. The velocity tells those apart.
  std::optional<FluxConvention> best;
  double nearest = Infinity;
  for (const auto& [flux, residual] : fits)
  {
    const double distance = fits.size() > 1 ? DistanceFromVelocity(sampler, flux) : 0;
    if (residual <= std::max(NoiseFactor * least, ExactResidual) &&
      distance < (1 - DistanceRounding) * nearest)
    {
      best = flux;
      nearest = distance;
    }
  }
  return best;
}

Vector3 VelocityFluxMismatch(
  VelSampler& sampler, const VelSlots& slots, const std::optional<FluxConvention>& known)
{
  const std::vector<Index> planes = VelSampler::Spread(0, sampler.Shape().Cells[2], FewPlanes);
  Vector3 mismatch{};
  for (int axis = 0; axis < 3; ++axis)
  {
    double apart = 0;
    double size = 0;
    for (const Index k : planes)
    {
      Likeness plane;
      sampler.ForEachPlace(
        [&](Index i, Index j)
        {
          Index3 other{ i, j, k };
          other[axis] += !known ? 0 : (known->OnUpperFace[axis] ? -1 : 1);
          plane.Add(sampler.At(slots.Velocity[axis], i, j, k),
            (sampler.At(slots.Flux[axis], i, j, k) +
              sampler.At(slots.Flux[axis], other[0], other[1], other[2])) /
              2);
        });
      mismatch[axis] += plane.Distance() / static_cast<double>(planes.size());
      apart += plane.Squares[0] - 2 * plane.Cross + plane.Squares[1];
      size += plane.Squares[0] + plane.Squares[1];
    }
    // v and w may well be zero; u is not.
    mismatch[axis] = size == 0 ? (axis == 0 ? 1 : 0) : known ? mismatch[axis] : apart / size;
  }
  return mismatch;
}
}
