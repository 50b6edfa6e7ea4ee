#pragma once

#include "Filters/Walls/WallSlope.h"

#include <memory>

namespace wallflow
{
/// A pressure, for the force that it exerts on walls. It may be absent.
struct WallPressure
{
  Field Values;
  double Factor = 1;    ///< to the units of the grid, and over the description's density
  bool PerMass = false; ///< it is over the local density instead
  Vector3 Gradient{};   ///< the mean one along periodic axes, which drives the flow and is no drag

  explicit operator bool() const { return static_cast<bool>(this->Values); }
};

/// How the stress on a wall is found.
enum class WallModel
{
  Molecular,  ///< from the slope and the fluid's viscosity
  Eddy,       ///< likewise, with an eddy viscosity that does not vanish at the wall
  Flux,       ///< under wall functions, from the stress that the model carries between the samples
  SmoothFlux, ///< likewise, with an eddy viscosity that is linear between them, not constant
  Law         ///< from the first sample's speed, by the law of the wall
};

/// The faces of a run. Slope is the one that would give the stress with the fluid's own viscosity.
/// The other chunks are filled only if the fluid is not plain.
struct WallStresses : WallGradients
{
  Chunk Density;       ///< over the description's, as are the next two
  Chunk Viscosity;     ///< dynamic
  Chunk EddyViscosity; ///< dynamic; 0 unless it acts on the wall itself
  WallModel Model = WallModel::Molecular;
};

/**
 * The one stress on a wall: the viscous, the modelled and the pressure. The density, the
 * viscosities and the pressure at a wall are those of the parabola through three samples.
 *
 * A wall counts as modelled if the flow has an eddy viscosity, and the mean profile does not meet
 * the wall from a first sample outside the viscous sublayer. The wall's own eddy viscosity is then
 * not in the data. But in RANS the stress between the next samples is, and the momentum balance
 * makes it linear in the distance, whichever wall function was used. Where it is not linear,
 * resolved eddies carry a part of it, and the law of a smooth wall is all that is left.
 */
class WallStress
{
public:
  /// A scalar in place of the velocity gives its slopes alone. Collective.
  WallStress(const FlowGrid& grid, const Field& velocity, WallValues given, const WallFinder& walls,
    const DerivativeMethod& method = {}, const WallPressure& pressure = {});

  const WallSlope& Slope() const { return this->Velocity; }
  /// Whether the fluid has one density and one viscosity, and no model.
  bool IsPlain() const { return !this->Density && !this->Viscosity && !this->Eddy; }
  bool HasPressure() const { return static_cast<bool>(this->Pressure); }
  /// Whether any wall's stress is found in this way.
  bool Uses(WallModel model) const;

  void Compute(const WallRun& run, WallStresses& faces) const;
  /// Over the description's density. `faces` are those that Compute gave for the run.
  void ComputePressure(const WallRun& run, const WallStresses& faces, double* pressures) const;
  /// What the mean gradient adds to the pressure on a face.
  double DrivingPressure(const WallFace& face) const;

private:
  /// The stress between consecutive samples off the wall, and where it holds.
  struct Fluxes
  {
    std::array<Vector3, 3> Stress{};
    Vector3 Distance{};
  };
  using Scalar = std::unique_ptr<const WallSlope>;

  void ComputeFluid(const WallRun& run, WallStresses& faces) const;
  /// The fluid's and the eddies', at a sample counted from the first off the wall.
  double WholeViscosity(const WallFace& face, int sample) const;
  Fluxes FluxesAt(const WallFace& face, const WallLine& line, WallModel model) const;
  Vector3 ModelledSlope(const WallFace& face, const WallStresses& faces, Index n) const;
  void ChooseModels(const WallFinder& walls);

  const FlowGrid& Grid;
  WallSlope Velocity;
  WallPressure Given;
  Scalar Pressure;
  Scalar Density;
  Scalar Viscosity;
  Scalar Eddy;
  std::array<WallModel, 6> Models{}; ///< by axis and side
};

/// Warns that the law of the wall has given a stress.
void WarnOfWallLaw(Messages& warnings);
}
