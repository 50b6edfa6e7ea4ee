#pragma once

#include "Readers/Couette/FluxContinuity.h"

namespace wallflow
{
/// The mesh as far as the data tells it, on the assumption that the flow is incompressible and the
/// mesh uniform in x and y. 0 and empty mean no signal.
struct MeshProportions
{
  enum class Evidence
  {
    Fluxes,         ///< their divergence
    WeightedFluxes, ///< their ratio to the velocity, since they hold the height as a factor
    Velocity        ///< the divergence of the centred velocity
  };

  Evidence From = Evidence::Fluxes;
  double XOverY = 0;           ///< dx / dy
  bool RatioIsGiven = false;   ///< XOverY is the header's, not the data's
  std::vector<double> Heights; ///< dz of each plane, in units of dx, or of dy if HeightsInY
  bool HeightsInY = false;
  std::vector<Index> GuessedPlanes; ///< planes without signal, filled in from their neighbours
  double HeightError = 0;           ///< relative: of the wall cells, or of the sum of all
  double LengthError = 0;           ///< relative: of the ratios of the box's lengths
  /// What the centred velocity's divergence leaves on this mesh. NaN if that gave the mesh, or if
  /// it has no signal.
  double Imbalance = NotANumber;

  /// Judgement: a resolved flow leaves about 0.01, and a velocity that is stored half a cell off
  /// 0.35.
  static constexpr double LargestImbalance = 0.4;
  bool Balanced() const { return this->Imbalance < LargestImbalance; }
};

/// From the fluxes where they are good, and else from the centred velocity. `knownXOverY` (0 if
/// unknown) is used only where the data cannot give it.
MeshProportions FindProportions(VelSampler& sampler, const std::optional<FluxConvention>& flux,
  const VelSlots& slots, double knownXOverY);

/// How far three slots are from being a divergence-free velocity on any mesh: 0 to 1.
double DistanceFromContinuity(VelSampler& sampler, const std::array<int, 3>& velocity);

/// The factor by which the streamwise flux exceeds the velocity in a plane, and its relative error.
/// The factor is 0 without signal.
std::pair<double, double> FluxWeight(VelSampler& sampler, const VelSlots& slots, Index k);
}
