#include "Filters/Walls/WallStress.h"

#include "Common/Core/Tiles.h"
#include "Filters/Grid/Accumulator.h"
#include "Filters/Walls/CurvedWalls.h"
#include "Filters/Walls/WallChecks.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Error that matters: an eddy viscosity below this share of the fluid's changes no stress.
constexpr double LeastEddyShare = 0.01;
/// Judgement: one that falls to this share on its way from the first sample to the wall ends at 0.
constexpr double VanishingShare = 0.5;
/// Fact: the viscous sublayer ends at this y+.
constexpr double SublayerEdge = 5;
/// Measured on Reichardt's profile: from a first cell centre at y+ = 6 on, the parabola through
/// three samples misses the wall by this share of the first sample's speed.
constexpr double ModelledSlip = 0.25;
/// Judgements. A model carries the whole stress if the nearer and the further samples give the same
/// at the wall within the first share, and it changes by less than the second from one cell to the
/// next. A subgrid stress falls by half.
constexpr double MostFluxMismatch = 0.1;
constexpr double MostFluxChange = 0.3;
/// Rounding bound: of the law's y+, and of the difference of two viscosities.
constexpr double Converged = 1e-7;

/// What decides on a wall's model, as means over its faces.
enum Sign
{
  FirstSpeed,
  Slip,
  FirstYPlus, ///< if the profile were linear
  EddyAtWall,
  EddyAtFirst,
  EddyAtSecond,
  FluxMeasures,
  SignCount = FluxMeasures + 8
};
constexpr std::array<WallModel, 2> FluxModels{ WallModel::Flux, WallModel::SmoothFlux };

/// The y+ at which U+ y+ has a value. Each step more than halves the error.
double YPlusFor(double reynolds)
{
  double yPlus = std::sqrt(reynolds);
  for (double before = 0; std::abs(yPlus - before) > Converged * yPlus;)
  {
    before = yPlus;
    yPlus = std::sqrt(yPlus * reynolds / LawOfTheWall(yPlus));
  }
  return yPlus;
}

/// The line through two stresses, at the wall.
Vector3 AtWall(const Vector3* stress, const double* distance)
{
  const double reach = distance[0] / (distance[1] - distance[0]);
  Vector3 wall{};
  for (int c = 0; c < 3; ++c)
  {
    wall[c] = stress[0][c] + reach * (stress[0][c] - stress[1][c]);
  }
  return wall;
}

WallModel ModelFor(const Accumulator& signs, Index wall, bool mayBeModelled)
{
  const auto mean = [&](int sign) { return signs.Mean(wall, sign); };
  if (!(mayBeModelled && mean(FirstYPlus) > SublayerEdge &&
        mean(Slip) > ModelledSlip * mean(FirstSpeed) &&
        std::max(mean(EddyAtFirst), mean(EddyAtSecond)) > LeastEddyShare))
  {
    return mean(EddyAtWall) > std::max(LeastEddyShare, VanishingShare * mean(EddyAtFirst))
      ? WallModel::Eddy
      : WallModel::Molecular;
  }
  WallModel best = WallModel::Law;
  double least = MostFluxMismatch;
  for (int n = 0; n < 2; ++n)
  {
    const int first = FluxMeasures + 4 * n;
    const double mismatch = std::abs(mean(first + 1) / mean(first) - 1);
    if (mismatch < least && std::abs(mean(first + 3) / mean(first + 2) - 1) < MostFluxChange)
    {
      least = mismatch;
      best = FluxModels[n];
    }
  }
  return best;
}
}

WallStress::WallStress(const FlowGrid& grid, const Field& velocity, WallValues given,
  const WallFinder& walls, const DerivativeMethod& method, const WallPressure& pressure)
  : Grid(grid)
  , Velocity(grid, velocity, std::move(given), walls, method)
  , Given(pressure)
{
  const auto scalar = [&](const Field& field)
  {
    return field && velocity.Components == 3
      ? std::make_unique<const WallSlope>(
          grid, field, [](const WallFace&) { return std::optional<Vector3>(); }, walls)
      : nullptr;
  };
  this->Pressure = scalar(pressure.Values);
  this->Density = scalar(grid.Material.Density.Values);
  this->Viscosity = scalar(grid.Material.Viscosity.Values);
  this->Eddy = scalar(grid.Material.EddyViscosity.Values);
  if (this->Eddy)
  {
    this->ChooseModels(walls);
  }
}

bool WallStress::Uses(WallModel model) const
{
  return std::count(this->Models.begin(), this->Models.end(), model) > 0;
}

void WallStress::ComputeFluid(const WallRun& run, WallStresses& faces) const
{
  const FluidFields& material = this->Grid.Material;
  const auto fill = [&](const Scalar& scalar, const FluidField& field, Chunk& values)
  {
    std::fill_n(values.begin(), run.Count, 1.0);
    if (scalar)
    {
      scalar->Extrapolate(run, values.data());
    }
    for (Index n = 0; n < run.Count; ++n)
    {
      // Next to a steep change, the parabola may leave what is possible.
      if (values[n] <= 0)
      {
        values[n] =
          &scalar == &this->Eddy ? 0 : field.Values.Get(this->Grid.Held().Offset(run[n].Cell));
      }
      values[n] *= field.Factor * (field.PerMass ? faces.Density[n] : 1);
    }
  };
  FluidField density = material.Density;
  density.PerMass = false;
  fill(this->Density, density, faces.Density);
  std::fill_n(faces.Viscosity.begin(), run.Count, this->Grid.Fluid.Viscosity);
  if (material.Varies())
  {
    fill(this->Viscosity, material.Viscosity, faces.Viscosity);
  }
  std::fill_n(faces.EddyViscosity.begin(), run.Count, 0.0);
  if (faces.Model == WallModel::Eddy)
  {
    fill(this->Eddy, material.EddyViscosity, faces.EddyViscosity);
  }
}

double WallStress::WholeViscosity(const WallFace& face, int sample) const
{
  const FluidFields& material = this->Grid.Material;
  const auto at = [&](const Scalar& scalar, const FluidField& field)
  { return field.Factor * (scalar ? scalar->Sample(face, sample) : 1); };
  const auto dynamic = [&](const Scalar& scalar, const FluidField& field)
  { return at(scalar, field) * (field.PerMass ? at(this->Density, material.Density) : 1); };
  return dynamic(this->Eddy, material.EddyViscosity) +
    (material.Varies() ? dynamic(this->Viscosity, material.Viscosity) : this->Grid.Fluid.Viscosity);
}

WallStress::Fluxes WallStress::FluxesAt(
  const WallFace& face, const WallLine& line, WallModel model) const
{
  const Axis& along = this->Grid.Axes[face.Axis];
  Fluxes fluxes;
  for (int n = 0; n < 3 && n + 1 < line.Count; ++n)
  {
    const double near = this->WholeViscosity(face, n);
    const double rise = this->WholeViscosity(face, n + 1) - near;
    const double step = line.Distances[n + 1] - line.Distances[n];
    // A finite-volume solver interpolates to the cell's face. The exact integral over a linear
    // viscosity takes the logarithmic mean.
    const Index cell =
      along.Wrap(face.Cell[face.Axis] + Inward(face.Side) * (n + (line.HasSampleOnWall ? 1 : 0)));
    const double share = model == WallModel::SmoothFlux && std::abs(rise) > Converged * near
      ? 1 / std::log1p(rise / near) - near / rise
      : line.Stretch * std::abs(along.Faces[cell + 1 - face.Side] - along.Centres[cell]) / step;
    fluxes.Distance[n] = line.Distances[n] + share * step;
    for (int c = 0; c < 3; ++c)
    {
      fluxes.Stress[n][c] =
        (near + share * rise) * (line.Rises[n + 1][c] - line.Rises[n][c]) / step;
    }
  }
  return fluxes;
}

Vector3 WallStress::ModelledSlope(const WallFace& face, const WallStresses& faces, Index n) const
{
  const WallLine line = this->Velocity.Line(face);
  if (line.Count == 0)
  {
    return { NotANumber, NotANumber, NotANumber };
  }
  Vector3 slope = line.Rises[0];
  double factor = 1 / faces.Viscosity[n];
  if (faces.Model != WallModel::Law && line.Count >= 3)
  {
    const Fluxes fluxes = this->FluxesAt(face, line, faces.Model);
    slope = AtWall(fluxes.Stress.data(), fluxes.Distance.data());
  }
  else
  {
    const double reynolds = Norm(slope) * line.Distances[0] * faces.Density[n] * factor;
    factor = (reynolds > 1 ? std::pow(YPlusFor(reynolds), 2) / reynolds : 1) / line.Distances[0];
  }
  return { factor * slope[0], factor * slope[1], factor * slope[2] };
}

void WallStress::ChooseModels(const WallFinder& walls)
{
  const FlowGrid& grid = this->Grid;
  const FacePicker picker(grid, grid.Whole());
  const auto pick = [&](const Box& tile)
  {
    std::vector<FacePicker::Picked> picked;
    for (int axis = 0; axis < 3; ++axis)
    {
      for (const WallRun& run : walls.FindRuns(tile, axis))
      {
        picker.Pick(run, picked);
      }
    }
    return picked;
  };
  Accumulator signs(Length(this->Models), SignCount);
  Accumulator mine = signs.Emptied();
  WallStresses fluid;
  fluid.Model = WallModel::Eddy;
  for (const auto& picked : MapTiles<std::vector<FacePicker::Picked>>(grid.Owned(), pick))
  {
    for (const auto& [face, area] : picked)
    {
      const WallLine line = this->Velocity.Line(face);
      if (line.Count < 3)
      {
        continue;
      }
      this->ComputeFluid({ face }, fluid);
      const FluidField& eddy = grid.Material.EddyViscosity;
      const double perEddy =
        eddy.Factor * (eddy.PerMass ? fluid.Density[0] : 1) / fluid.Viscosity[0];
      const double speed = Norm(line.Rises[0]);
      std::array<double, SignCount> values{ speed, line.SlipSize,
        std::sqrt(speed * line.Distances[0] * fluid.Density[0] / fluid.Viscosity[0]),
        fluid.EddyViscosity[0] / fluid.Viscosity[0], perEddy * this->Eddy->Sample(face, 0),
        perEddy * this->Eddy->Sample(face, 1) };
      double* measure = &values[FluxMeasures];
      for (int n = 0; n < 2 && line.Count > 3; ++n)
      {
        const Fluxes fluxes = this->FluxesAt(face, line, FluxModels[n]);
        for (const Vector3& stress : { AtWall(fluxes.Stress.data(), fluxes.Distance.data()),
               AtWall(&fluxes.Stress[1], &fluxes.Distance[1]), fluxes.Stress[0], fluxes.Stress[1] })
        {
          *measure++ = Dot(stress, line.Rises[0]);
        }
      }
      if (std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); }))
      {
        mine.Add(2 * face.Axis + face.Side, area, values.data());
      }
    }
  }
  std::vector<double> sums(mine.Sums(0), mine.Sums(SignCount) + mine.BinCount());
  grid.Ranks->Sum(sums);
  std::copy(sums.begin(), sums.end(), signs.Sums(0));
  for (Index wall = 0; wall < Length(this->Models); ++wall)
  {
    this->Models[wall] = ModelFor(signs, wall, grid.Boundaries.FrictionVelocity == 0);
  }
}

void WallStress::Compute(const WallRun& run, WallStresses& faces) const
{
  this->Velocity.Compute(run, faces);
  faces.Model = this->Models[2 * run.First.Axis + run.First.Side];
  if (this->IsPlain())
  {
    return;
  }
  this->ComputeFluid(run, faces);
  for (Index n = 0; n < run.Count; ++n)
  {
    const Vector3 slope = faces.Model > WallModel::Eddy
      ? this->ModelledSlope(run[n], faces, n)
      : Vector3{ faces.Slope[0][n], faces.Slope[1][n], faces.Slope[2][n] };
    // A density that is not finite must show too.
    const double factor = 1 + faces.EddyViscosity[n] / faces.Viscosity[n] + 0 * faces.Density[n];
    for (int c = 0; c < 3; ++c)
    {
      faces.Slope[c][n] = factor * slope[c];
    }
  }
}

void WallStress::ComputePressure(
  const WallRun& run, const WallStresses& faces, double* pressures) const
{
  const int axis = run.First.Axis;
  this->Pressure->Extrapolate(
    run, pressures, this->Given.Gradient[axis] * this->Grid.Axes[axis].Period);
  const bool weighs = this->Given.PerMass && this->Density;
  for (Index n = 0; n < run.Count; ++n)
  {
    pressures[n] *= this->Given.Factor * (weighs ? faces.Density[n] : 1);
  }
}

double WallStress::DrivingPressure(const WallFace& face) const
{
  Vector3 place = this->Grid.Centre(face.Cell);
  place[face.Axis] = this->Grid.WallBeside(face.Axis, face.Cell[face.Axis], face.Side);
  if (this->Grid.Plane)
  {
    place = InSpace(
      this->Grid.StraightAxis, EdgeOf(this->Grid, face).Place, place[this->Grid.StraightAxis]);
  }
  return this->Given.Factor * Dot(this->Given.Gradient, place);
}

void WarnOfWallLaw(Messages& warnings)
{
  warnings.Add(
    "The first samples lie outside the viscous sublayer, and the eddy viscosity does not "
    "carry the whole stress there. So the wall shear is taken from the law of a smooth "
    "wall. That is an estimate: in a test on Spalding's profile, u_tau was within 5 %. For the "
    "solver's own value, or a rough wall's, give FlowSetup the FrictionVelocity.");
}
}
