#include "Filters/Walls/WallTotals.h"

#include "Common/Core/Tiles.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Walls/CurvedWalls.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Enough to keep the cores of a node busy, and few enough that their sums stay small.
constexpr Index MostTasks = 32;
/// Error that matters: areas that should be equal may differ by this share.
constexpr double AreaError = 0.01;

/// The variables of a row's bin.
enum OfRow
{
  Along,
  Sideways,
  Facing,      ///< the area of the faces normal to the stream
  NetFacing,   ///< that of those that look upstream, less that of the others
  FacingLoad,  ///< the pressure times their area
  Lateral,     ///< the area of the faces normal to the span
  Covering,    ///< the area of the faces that look up, less that of those that look down
  LostPlan,    ///< the area of faces along the wall that have no finite stress
  LostFlanks,  ///< that of other faces
  WithoutLoad, ///< that of faces normal to the stream, if there is no pressure
  VariableCount
};
/// Those of a place across the span. Its weight is the plan's area there.
enum OfColumn
{
  Floor,
  FlankOnSide ///< and the next
};

/// The part of a row that lies below a position.
double ShareBelow(const Axis& normal, Index row, double position)
{
  return std::clamp((position - normal.Faces[row]) / normal.Width(row), 0.0, 1.0);
}

/// Where the side walls of a duct are divided between its floor and its roof.
double MiddleOfGap(const FlowGrid& grid, int normal)
{
  const auto& [lower, upper] = grid.Boundaries.Ends[normal];
  if (lower.IsWall == upper.IsWall)
  {
    const std::array<double, 2>& bounds = grid.Axes[normal].Bounds;
    return (lower.IsWall ? lower.Position + upper.Position : bounds[0] + bounds[1]) / 2;
  }
  return lower.IsWall ? Infinity : -Infinity;
}
}

bool WallTotals::CountsBodies(const FlowGrid& grid) const
{
  const Axis& stream = grid.Axes[this->Frame.Stream];
  return (grid.HasMask || HasWavyWalls(grid, this->Frame.Normal)) &&
    (stream.Homogeneous || (stream.Count() == 1 && !stream.Sliced));
}

Index WallTotals::BinOfColumn(const FlowGrid& grid, Index column) const
{
  return grid.Axes[this->Frame.Normal].Count() + column;
}

Index WallTotals::BinOfStation(const FlowGrid& grid, Index station, int side) const
{
  return this->BinOfColumn(grid, grid.Axes[this->Frame.Span].Count()) + 2 * station + side;
}

void WallTotals::AddRun(
  const FlowGrid& grid, const WallStress& stress, const WallRun& run, Accumulator& sums) const
{
  const FlowFrame& frame = this->Frame;
  const WallFace& first = run.First;
  const bool isVector = stress.Slope().Sampled().Components == 3;
  const bool isSideWall = first.Axis == frame.Span && !first.OnBody;
  if (first.OnBody ? !this->CountsBodies(grid) : (isSideWall && !isVector))
  {
    return;
  }
  WallStresses faces;
  Chunk areas;
  Chunk pressures;
  stress.Compute(run, faces);
  Metric(grid).FaceAreas(first.Cell, run.Count, first.Axis, first.Side, areas.data());
  const bool wavy = HasWavyWalls(grid, frame.Normal) && !isSideWall;
  const bool pressed =
    ((first.OnBody && first.Axis != frame.Normal) || wavy) && stress.HasPressure();
  // A face of a body-fitted wall counts by its projections, as a tread and a riser of a staircase.
  const Turn toMean = ToMeanFrame(grid, first, frame.Normal);
  const Vector3 facing = ProjectionsOf(toMean, first.Axis);
  if (pressed)
  {
    stress.ComputePressure(run, faces, pressures.data());
  }
  const auto add = [&](Index bin, int variable, double value)
  { sums.Sums(1 + variable)[bin] += value; };
  for (Index n = 0; n < run.Count; ++n)
  {
    const Index3 cell = run[n].Cell;
    const Index row = cell[frame.Normal];
    const double area = areas[n];
    const double weight = area * (stress.IsPlain() ? 1 : faces.Viscosity[n] / grid.Fluid.Viscosity);
    Vector3 slope{ faces.Slope[0][n], faces.Slope[1][n], faces.Slope[2][n] };
    slope = grid.Plane && isVector ? toMean(slope) : slope;
    double along = weight * slope[isVector ? frame.Stream : 0];
    double across = weight * slope[isVector ? frame.Span : 1];
    const double load =
      pressed ? area * (pressures[n] - stress.DrivingPressure(run[n])) / grid.Fluid.Viscosity : 0;
    along -= Inward(first.Side) * load * facing[frame.Stream];
    across -= Inward(first.Side) * load * facing[frame.Span];
    const bool finite = std::isfinite(along + across);
    if (isSideWall)
    {
      const double below =
        ShareBelow(grid.Axes[frame.Normal], row, MiddleOfGap(grid, frame.Normal));
      for (int side = 0; side < 2 && finite; ++side)
      {
        const Index bin = this->BinOfStation(grid, cell[frame.Stream], side);
        sums.Sums(0)[bin] += area * (side == 0 ? below : 1 - below);
        add(bin, Along, along * (side == 0 ? below : 1 - below));
      }
      continue;
    }
    add(row, Along, finite ? along : 0);
    add(row, Sideways, finite ? across : 0);
    add(row, first.Axis == frame.Normal ? LostPlan : LostFlanks, finite ? 0 : area);
    const Index column = this->BinOfColumn(grid, cell[frame.Span]);
    add(row, Covering, Inward(first.Side) * area * facing[frame.Normal]);
    add(column, Floor, area * std::abs(facing[frame.Normal]));
    add(row, Lateral, area * std::abs(facing[frame.Span]));
    add(column, FlankOnSide + first.Side, first.Axis == frame.Span ? area : 0);
    if (const double share = std::abs(facing[frame.Stream]); first.OnBody || wavy)
    {
      add(row, Facing, share * area);
      add(row, NetFacing, finite ? -Inward(first.Side) * area * facing[frame.Stream] : 0);
      add(row, FacingLoad, finite ? share * load : 0);
      add(row, WithoutLoad, pressed || !isVector ? 0 : share * area);
    }
  }
}

void WallTotals::PlanFor(const FlowGrid& grid)
{
  if (this->Sums.BinCount() == 0 &&
    (this->CountsBodies(grid) || grid.Boundaries.HasWall(this->Frame.Span)))
  {
    this->Sums = Accumulator(
      this->BinOfStation(grid, grid.Axes[this->Frame.Stream].Count(), 0), VariableCount);
  }
}

void WallTotals::Keep(const Ledger& ledger)
{
  ledger.Sum("Sums", this->Sums);
  ledger.Most("Blurred", this->Blurred);
}

void WallTotals::Add(const FlowGrid& grid, const WallStress& stress, const WallFinder& walls)
{
  const FlowFrame& frame = this->Frame;
  const bool bodies = this->CountsBodies(grid);
  if (grid.Share && grid.Boundaries.HasSolids)
  {
    bool partly = false;
    for (Index sample = 0; sample < grid.Held().Count(); ++sample)
    {
      partly = partly || (grid.IsFluid(sample) && grid.Share.Get(sample) < 1 - AreaError);
    }
    this->Blurred = grid.Ranks->Any(partly) ? 1 : this->Blurred;
  }
  if (this->Sums.BinCount() == 0)
  {
    return;
  }
  const Box& owned = grid.Owned();
  const std::vector<Box> tiles = Tiles(owned);
  const Index tasks = std::min(MostTasks, Length(tiles));
  Accumulator part = this->Sums.Emptied();
  part.AddInParallel(tasks, owned.Count(),
    [&](Index task, Accumulator& sums)
    {
      for (Index tile = task; tile < Length(tiles); tile += tasks)
      {
        for (int axis = 0; axis < 3; ++axis)
        {
          for (const WallRun& run : bodies || axis == frame.Span ? walls.FindRuns(tiles[tile], axis)
                                                                 : std::vector<WallRun>())
          {
            this->AddRun(grid, stress, run, sums);
          }
        }
      }
    });
  const double share = static_cast<double>(owned.Size(frame.Normal)) /
    static_cast<double>(grid.Axes[frame.Normal].Count());
  const Index row = owned.Begin[frame.Normal];
  ForEachSample(owned.With(frame.Normal, row, share > 0 ? row + 1 : row),
    [&](const Index3& at)
    {
      part.Sums(0)[this->BinOfColumn(grid, at[frame.Span])] +=
        share * PlanArea(grid, at, frame.Normal);
    });
  part.Reweigh(grid.Weight);
  this->Sums.MergeRanks(std::move(part), *grid.Ranks);
}

double WallTotals::Sum(const FlowGrid& grid, int variable, int side, double divide) const
{
  const Axis& normal = grid.Axes[this->Frame.Normal];
  double sum = 0;
  for (Index row = 0; row < normal.Count() && this->Sums.BinCount() > 0; ++row)
  {
    const double below = ShareBelow(normal, row, divide);
    sum += this->Sums.Total(row, variable) * (side == 0 ? below : 1 - below);
  }
  return sum;
}

WallTotals::Span WallTotals::SpanOf(const FlowGrid& grid) const
{
  const Axis& along = grid.Axes[this->Frame.Span];
  const auto total = [&](Index column, int variable)
  { return this->Sums.Total(this->BinOfColumn(grid, along.Wrap(column)), variable); };
  Span span;
  for (Index column = 0; column < along.Count() && this->Sums.BinCount() > 0; ++column)
  {
    span.Plan += total(column, Floor) > 0 ? this->Sums.Weight(this->BinOfColumn(grid, column)) : 0;
    for (int side = 0; side < 2; ++side)
    {
      const Index next = column - Inward(side);
      if (const double area = total(column, FlankOnSide + side);
          area > 0 && along.Reaches(next) && total(next, Floor) == 0)
      {
        span.SolidSides += area;
        ++span.Sides;
      }
    }
  }
  return span;
}

bool WallTotals::IsStraight(const FlowGrid& grid) const
{
  return this->Sum(grid, Facing) == 0;
}

bool WallTotals::IsRough(const FlowGrid& grid) const
{
  return !this->IsStraight(grid) ||
    this->Sum(grid, Lateral) > TieBreak * this->SpanOf(grid).SolidSides;
}

double WallTotals::HeightOfSolidSides(const FlowGrid& grid) const
{
  const Span span = this->SpanOf(grid);
  const double length =
    this->Sums.Weight(this->BinOfColumn(grid, 0)) / grid.Axes[this->Frame.Span].Width(0);
  return span.SolidSides / span.Sides / length;
}

WallForce WallTotals::OnBodies(const FlowGrid& grid, int side, double divide, int walls) const
{
  const auto sum = [&](int variable) { return this->Sum(grid, variable, side, divide); };
  const Span span = this->SpanOf(grid);
  // On a body that a subset has cut open, the pressure's level would count as drag.
  const double level = sum(Facing) > 0 ? sum(FacingLoad) / sum(Facing) : 0;
  return { sum(Along) - level * sum(NetFacing), span.Sides > 0 ? 0 : sum(Sideways),
    span.Plan - sum(LostPlan) + span.SolidSides / walls };
}

WallForce WallTotals::OnSideWalls(
  const FlowGrid& grid, int side, const StationWeights& stations) const
{
  WallForce force;
  for (const auto& [station, weight] : this->Sums.BinCount() > 0 ? stations : StationWeights())
  {
    const Index bin = this->BinOfStation(grid, station, side);
    force.Along += weight * this->Sums.Total(bin, Along);
    force.Area += weight * this->Sums.Weight(bin);
  }
  return force;
}

void WallTotals::CheckShares(Messages& warnings) const
{
  if (this->Blurred > 0)
  {
    warnings.Add(
      "The cells of this mean are partly solid, so the flanks of its bodies are lost, and "
      "the friction velocity leaves out their drag. Put this filter before the average, "
      "or give FlowSetup the FrictionVelocity of the whole drag.");
  }
}

void WallTotals::Check(const FlowGrid& grid, int walls, Messages& warnings) const
{
  const auto sum = [&](int variable) { return this->Sum(grid, variable); };
  const auto isPart = [&](int axis)
  {
    const Axis& along = grid.Axes[axis];
    return along.Sliced || (along.Homogeneous && along.Period == 0 && along.Count() > 1);
  };
  const double plan = this->SpanOf(grid).Plan;
  if (sum(WithoutLoad) > 0)
  {
    warnings.Add(
      "The wall is rough, but the flow has no pressure, so the friction velocity leaves "
      "out the form drag, and is too low. Load the pressure, and if need be choose it as "
      "FlowSetup's Pressure; or give FlowSetup the FrictionVelocity of the whole drag.");
  }
  else if (sum(LostFlanks) > AreaError * (sum(Facing) + sum(Lateral)))
  {
    warnings.Add(
      "The velocity or the pressure is not finite next to some flanks of the rough wall, "
      "so the friction velocity leaves out their drag. Give FlowSetup the "
      "FrictionVelocity of the whole drag.");
  }
  else if ((isPart(this->Frame.Stream) && !this->IsStraight(grid)) || isPart(this->Frame.Span) ||
    std::abs(std::abs(sum(Covering)) - (walls == 1 ? plan : 0)) > AreaError * plan)
  {
    warnings.Add(
      "The grid holds only a part of the rough wall, so the friction velocity is that of "
      "the drag on this part. Use the whole grid, or give FlowSetup the FrictionVelocity "
      "of the whole drag.");
  }
}
}
