#include "Filters/Walls/AlongWall.h"

#include "Common/Core/Tiles.h"
#include "Filters/Checks/MeanShear.h"
#include "Filters/Grid/Accumulator.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Walls/CurvedWalls.h"
#include "Filters/Walls/WallMap.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Enough to keep the cores of a node busy, and few enough that their sums stay small.
constexpr Index MostTasks = 16;
/// Rounding bound: a stress below this share of the largest has no sign.
constexpr double StressRounding = 1e-9;
/// Rounding bound: two mean heights of a wall, counted in rows, are the same.
constexpr double SameRow = 1e-6;

enum OfStation
{
  Stress,
  Row,
  PressedArea,
  Pressure,
  VariableCount
};

/// The lower wall; a pipe has only the upper.
int SideOf(const FlowGrid& grid, const FlowFrame& frame)
{
  return grid.SurroundsAxis() && frame.Normal == grid.RadialAxis ? 1 : 0;
}

Accumulator SumStations(const FlowGrid& grid, const FlowFrame& frame, const FaceValues& faces)
{
  const WallMap walls(grid, frame.Normal);
  Accumulator all(grid.Axes[frame.Stream].Count(), VariableCount);
  Accumulator mine = all.Emptied();
  std::vector<WallPatch> patches;
  Index count = 0;
  for (const WallPatch& patch : faces.Patches)
  {
    if (patch.Axis == frame.Normal)
    {
      patches.push_back(patch);
      count += patch.FaceCount;
    }
  }
  const Index tasks = std::min(MostTasks, Length(patches));
  const auto addRun = [&](const WallRun& run, Index face, Accumulator& sums)
  {
    Chunk areas;
    Metric(grid).FaceAreas(run.First.Cell, run.Count, frame.Normal, run.First.Side, areas.data());
    const Index bins = sums.BinCount();
    const auto row = static_cast<double>(run.First.Cell[frame.Normal]);
    double* sum = sums.Sums(0) + run.First.Cell[frame.Stream];
    for (Index n = 0; n < run.Count; ++n, ++face, sum += frame.Stream == 0 ? 1 : 0)
    {
      const double stress = faces.Stress[3 * face + frame.Stream];
      if (!std::isfinite(stress) || (run.First.OnBody && !walls.IsLowest(run[n])))
      {
        continue;
      }
      sum[0] += areas[n];
      sum[(1 + Stress) * bins] += areas[n] * stress;
      sum[(1 + Row) * bins] += areas[n] * row;
      if (faces.HasPressure && std::isfinite(faces.Pressure[face]))
      {
        sum[(1 + PressedArea) * bins] += areas[n];
        sum[(1 + Pressure) * bins] += areas[n] * faces.Pressure[face];
      }
    }
  };
  // Half of the faces are on the other side.
  mine.AddInParallel(tasks, count / 2,
    [&](Index task, Accumulator& sums)
    {
      for (Index n = task; n < Length(patches); n += tasks)
      {
        Index face = patches[n].FirstFace;
        for (const WallRun& run : faces.Walls.FindRuns(patches[n].Cells, frame.Normal))
        {
          if (run.First.Side == SideOf(grid, frame))
          {
            addRun(run, face, sums);
          }
          face += run.Count;
        }
      }
    });
  all.MergeRanks(std::move(mine), *grid.Ranks);
  return all;
}

/// The streamwise velocity in a box, as the lower wall sees it.
struct Passage
{
  double Bulk = 0; ///< 0 if no fluid passes
  double Fastest = 0;
  double Volume = 0;
};

/// Collective.
Passage PassageIn(
  const FlowGrid& grid, const FlowFrame& frame, const Field& velocity, const Box& box)
{
  const Turn back = MeanFrame(grid, frame.Normal).Inverse();
  const double wall =
    back(grid.Boundaries.Ends[frame.Normal][SideOf(grid, frame)].Velocity)[frame.Stream];
  const auto streamwise = [&](Index n)
  {
    return grid.Plane
      ? back({ velocity.Get(n, 0), velocity.Get(n, 1), velocity.Get(n, 2) })[frame.Stream]
      : velocity.Get(n, frame.Stream);
  };
  const std::vector<Box> tiles = Tiles(grid.Owned().Intersect(box));
  const Index tasks = std::min(MostTasks, Length(tiles));
  Accumulator rows(grid.Axes[frame.Normal].Count(), 2);
  Accumulator mine = rows.Emptied();
  mine.AddInParallel(tasks, box.Count(),
    [&](Index task, Accumulator& sums)
    {
      const auto add = [&](Index3 at, Index count)
      {
        Chunk volumes;
        Metric(grid).FluidVolumes(at, count, volumes.data());
        const Index first = grid.Held().Offset(at);
        for (Index n = 0; n < count; ++n, ++at[0])
        {
          if (const double u = streamwise(first + n) - wall; volumes[n] > 0 && std::isfinite(u))
          {
            sums.Sums(0)[at[frame.Normal]] += volumes[n];
            sums.Sums(1)[at[frame.Normal]] += volumes[n] * u;
            sums.Sums(2)[at[frame.Normal]] += volumes[n] * u * u;
          }
        }
      };
      for (Index tile = task; tile < Length(tiles); tile += tasks)
      {
        ForEachChunk(tiles[tile], add);
      }
    });
  rows.MergeRanks(std::move(mine), *grid.Ranks);
  Vector3 sums{};
  double fastest = 0;
  for (Index row = 0; row < rows.BinCount(); ++row)
  {
    sums = { sums[0] + rows.Weight(row), sums[1] + rows.Total(row, 0),
      sums[2] + rows.Total(row, 1) };
    fastest = std::abs(rows.Mean(row, 0)) > std::abs(fastest) ? rows.Mean(row, 0) : fastest;
  }
  return IsThroughFlow(sums[1] / sums[0], std::sqrt(sums[2] / sums[0]))
    ? Passage{ sums[1] / sums[0], fastest, sums[0] }
    : Passage();
}

/// That where the flow enters; 0 in a closed flow. Collective.
double OuterSpeed(const FlowGrid& grid, const FlowFrame& frame, const Field& velocity)
{
  const Axis& stream = grid.Axes[frame.Stream];
  const auto at = [&](Index station)
  {
    Passage section =
      PassageIn(grid, frame, velocity, grid.Whole().With(frame.Stream, station, station + 1));
    section.Volume /= stream.Width(station);
    return section;
  };
  const bool between = grid.Boundaries.Ends[frame.Normal][1].IsWall;
  if (stream.Homogeneous)
  {
    // The same flux passes each station, but between bodies not through the same area.
    const Passage all = grid.HasMask ? PassageIn(grid, frame, velocity, grid.Whole()) : at(0);
    return between ? all.Bulk : all.Fastest;
  }
  // The cells at an inlet may miss the solver's flux by a tenth, so that is taken further on.
  const Passage middle = at(stream.Count() / 2);
  const Passage inlet = at(middle.Bulk < 0 ? stream.Count() - 1 : 0);
  if (inlet.Bulk == 0)
  {
    return between ? middle.Bulk : middle.Fastest;
  }
  return between ? middle.Bulk * middle.Volume / inlet.Volume : inlet.Fastest;
}
}

AlongWall::AlongWall(
  const FlowGrid& grid, const FlowFrame& frame, const Field& velocity, const FaceValues& faces)
{
  const Axis stream = StationsOnWall(grid, frame, 0);
  const Accumulator sums = SumStations(grid, frame, faces);
  std::vector<Index> stations;
  Profile positions;
  Profile rows;
  Profile stresses;
  Profile pressures;
  double shear = 0;
  for (Index station = 0; station < stream.Count(); ++station)
  {
    if (sums.Weight(station) > 0)
    {
      stations.push_back(station);
      positions.push_back(stream.Centres[station]);
      rows.push_back(sums.Mean(station, Row));
      stresses.push_back(sums.Mean(station, Stress));
      pressures.push_back(sums.Total(station, Pressure) / sums.Total(station, PressedArea));
      shear += sums.Total(station, Stress);
    }
  }
  const double given = grid.Scales.ReferenceVelocity / grid.Scales.GridUnit.Velocity;
  const bool shearTells = stream.Homogeneous && !grid.HasMask;
  const double speed = given > 0 && shearTells ? 0 : OuterSpeed(grid, frame, velocity);
  this->Direction = (speed != 0 ? speed : shear) < 0 ? -1 : 1;
  stresses = this->Direction * stresses;
  this->Stations.Columns = { { "Position", positions }, { "ShearStress", stresses } };

  const auto& [lower, upper] = grid.Boundaries.Ends[frame.Normal];
  const double lid = upper.IsWall ? upper.Velocity[frame.Stream] - lower.Velocity[frame.Stream] : 0;
  if (const double outer = given > 0 ? given : std::abs(speed != 0 ? speed : lid); outer > 0)
  {
    this->Stations.Columns.push_back({ "SkinFriction", 2 / (outer * outer) * stresses });
    this->Stations.Values = { { "OuterVelocity", outer } };
  }
  if (faces.HasPressure)
  {
    this->Stations.Columns.push_back({ "WallPressure", pressures });
  }
  this->FindReversals(stream, stations, rows, stresses);
}

void AlongWall::FindReversals(const Axis& stream, const std::vector<Index>& stations,
  const std::vector<double>& heights, const std::vector<double>& stresses)
{
  double largest = 0;
  for (const double stress : stresses)
  {
    largest = std::max(largest, std::abs(stress));
  }
  std::vector<Index> signedRows;
  for (Index n = 0; n < Length(stresses); ++n)
  {
    if (std::abs(stresses[n]) > StressRounding * largest)
    {
      signedRows.push_back(n);
    }
  }
  const Index count = Length(signedRows);
  for (Index pair = 0; pair < count - (stream.Periodic() ? 0 : 1); ++pair)
  {
    const Index before = signedRows[pair];
    const Index after = signedRows[(pair + 1) % count];
    if ((stresses[before] > 0) == (stresses[after] > 0))
    {
      continue;
    }
    const double from = stream.Centres[stations[before]];
    const double to = stream.Centres[stations[after]] + (after < before ? stream.Period : 0);
    // At the edge of a step there is nothing to interpolate.
    const double position = std::abs(heights[before] - heights[after]) > SameRow
      ? stream.Faces[stations[before] + 1]
      : from + (to - from) * stresses[before] / (stresses[before] - stresses[after]);
    auto& list = this->Direction * stresses[before] > 0 ? this->Separation : this->Reattachment;
    list.push_back(position - (position > stream.Faces.back() ? stream.Period : 0));
    std::sort(list.begin(), list.end());
  }
}
}
