#include "Filters/Walls/WallSurface.h"

#include "Common/Core/ParallelFor.h"
#include "Common/Core/Tiles.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Grid/Accumulator.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Walls/CurvedWalls.h"
#include "Filters/Walls/FlowFrame.h"
#include "Filters/Walls/WallChecks.h"
#include "Filters/Walls/WallTotals.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Enough to keep the cores of a node busy.
constexpr Index MostTasks = 128;
/// Judgement: a flat flow's wall is drawn as a ribbon of this half width, over the grid's size.
constexpr double RibbonShare = 0.01;
/// Judgement: longer rows are cut, so that threads share them and a patch's runs stay few.
constexpr Index LongestRow = 8 * ChunkLength;
constexpr Index WordBits = 64;

/// What is summed over the faces. A vector takes three places.
enum Variable
{
  StressSize,
  Density,
  ViscousForce,
  GrossForce = ViscousForce + 3, ///< of the components' magnitudes
  PressureForce = GrossForce + 3,
  VariableCount = PressureForce + 3
};

struct TaskSums
{
  Accumulator Stress{ 1, VariableCount };
  double LargestYPlus = 0;
  std::vector<FacePicker::Picked> Judged;
};

Index3 CornerOf(const WallFace& face, int corner)
{
  const int first = (face.Axis + 1 + face.Side) % 3;
  Index3 node = face.Cell;
  node[face.Axis] += face.Side;
  node[first] += corner == 1 || corner == 2 ? 1 : 0;
  node[ThirdAxis(face.Axis, first)] += corner / 2;
  return node;
}

/// Writes the shear of a run whose first face has the number `face`.
void WriteShear(const FlowGrid& grid, const WallRun& run, const WallStresses& gradients,
  const Chunk& areas, Index face, const WallSurface::Arrays& arrays, TaskSums& sums)
{
  alignas(64) Chunk sizes;
  Vectorised(
    [&]
    {
      // A given friction velocity sets the size of the stress, and the flow its direction.
      const double given = grid.Boundaries.FrictionVelocity * grid.Boundaries.FrictionVelocity;
      const double distance = gradients.FirstDistance;
      double* __restrict stress = arrays.Stress + 3 * face;
      double* __restrict friction = arrays.FrictionVelocity + face;
      double* __restrict yPlus = arrays.FirstCellYPlus + face;
      WALLFLOW_INDEPENDENT
      for (Index n = 0, count = run.Count; n < count; ++n)
      {
        const double viscosity = gradients.Viscosity[n] / gradients.Density[n];
        const double x = gradients.Slope[0][n];
        const double y = gradients.Slope[1][n];
        const double z = gradients.Slope[2][n];
        const double slope = std::sqrt(x * x + y * y + z * z);
        const double size = given > 0 ? (IsFinite(slope) ? given : slope) : viscosity * slope;
        const double perSlope = given > 0 ? (slope > 0 ? size / slope : 0) : viscosity;
        stress[3 * n] = perSlope * x;
        stress[3 * n + 1] = perSlope * y;
        stress[3 * n + 2] = perSlope * z;
        sizes[n] = size;
        friction[n] = std::sqrt(size);
        yPlus[n] = distance / viscosity * friction[n];
      }
    });
  std::array<double, 1 + PressureForce> totals{};
  const Turn toMean = ToMeanFrame(grid, run.First, FindWallNormal(grid));
  for (Index n = 0; n < run.Count; ++n)
  {
    if (!IsFinite(sizes[n]))
    {
      sums.Stress.LeaveOut(1);
      continue;
    }
    const double mass = areas[n] * gradients.Density[n];
    totals[0] += areas[n];
    totals[1 + StressSize] += mass * sizes[n];
    totals[1 + Density] += mass;
    const double* own = arrays.Stress + 3 * (face + n);
    const Vector3 stress =
      grid.Plane ? toMean({ own[0], own[1], own[2] }) : Vector3{ own[0], own[1], own[2] };
    for (int c = 0; c < 3; ++c)
    {
      const double force = mass * stress[c];
      totals[1 + ViscousForce + c] += force;
      totals[1 + GrossForce + c] += std::abs(force);
    }
    sums.LargestYPlus = std::max(sums.LargestYPlus, arrays.FirstCellYPlus[face + n]);
  }
  for (Index term = 0; term < Length(totals); ++term)
  {
    *sums.Stress.Sums(term) += totals[term];
  }
}

void WritePressure(const FlowGrid& grid, const WallStress& stress, const WallRun& run,
  const WallStresses& faces, const Chunk& areas, double* pressures, TaskSums& sums)
{
  stress.ComputePressure(run, faces, pressures);
  double force = 0;
  for (Index n = 0; n < run.Count; ++n)
  {
    const double load =
      pressures[n] - (run.First.OnBody || grid.Plane ? stress.DrivingPressure(run[n]) : 0);
    force += IsFinite(load) ? areas[n] * load : 0;
  }
  Vector3 push{};
  push[run.First.Axis] = Inward(run.First.Side) * force;
  push = ToMeanFrame(grid, run.First, FindWallNormal(grid))(push);
  for (int c = 0; c < 3; ++c)
  {
    *sums.Stress.Sums(1 + PressureForce + c) -= push[c];
  }
}

/// The described stream, or else the direction of the most shear along the wall.
FlowFrame FrameOf(const FlowGrid& grid, const Accumulator& sums)
{
  FlowFrame frame{ grid.Boundaries.Streamwise, FindWallNormal(grid), 0 };
  if (frame.Stream < 0 || frame.Stream == frame.Normal)
  {
    frame.Stream = frame.Normal == 0 ? 1 : 0;
    for (int axis = frame.Stream + 1; axis < 3; ++axis)
    {
      if (axis != frame.Normal &&
        sums.Total(0, GrossForce + axis) > TieBreak * sums.Total(0, GrossForce + frame.Stream))
      {
        frame.Stream = axis;
      }
    }
  }
  frame.Span = ThirdAxis(frame.Stream, frame.Normal);
  return frame;
}

/// Over a rough wall, a given friction velocity stands for the whole drag, and so tells nothing of
/// the shear on a face. There this is the grid without it. Collective.
std::optional<FlowGrid> WithoutWholeDrag(
  const FlowGrid& grid, const Field& velocity, const WallFinder& walls)
{
  const int normal = FindWallNormal(grid);
  if (grid.Boundaries.FrictionVelocity == 0 || !(grid.HasMask || grid.Plane) || normal < 0 ||
    normal == grid.StraightAxis || normal == grid.AzimuthalAxis)
  {
    return {};
  }
  WallTotals totals(FlowFrame::Find(grid, velocity));
  totals.PlanFor(grid);
  totals.Add(grid, WallStress(grid, velocity, VelocityOfWalls(grid), walls), walls);
  if (!totals.IsRough(grid))
  {
    return {};
  }
  FlowGrid measured = grid;
  measured.Boundaries.FrictionVelocity = 0;
  return measured;
}
}

WallSurface::WallSurface(const FlowGrid& grid)
  : Grid(grid)
  , Walls(grid)
{
  double largest = 0;
  for (int axis = 0; axis < 3; ++axis)
  {
    largest = std::max(largest, grid.Axes[axis].Flat ? 0 : grid.Axes[axis].Extent());
  }
  // The wall of a two-dimensional flow is a line; as a narrow ribbon it can be seen.
  for (int axis = 0; axis < 3; ++axis)
  {
    this->Lines[axis] = grid.Axes[axis].Faces;
    if (grid.Axes[axis].Flat)
    {
      const double half = RibbonShare * (axis == grid.AzimuthalAxis ? Pi : largest);
      this->Lines[axis] = { grid.Axes[axis].Centres[0] - half, grid.Axes[axis].Centres[0] + half };
    }
    for (int side = 0; side < 2; ++side)
    {
      if (const Index cell = grid.WallCell(axis, side); cell >= 0)
      {
        this->Lines[axis][cell + side] = grid.WallBeside(axis, cell, side);
      }
    }
  }
  this->FindPatches();
}

void WallSurface::FindPatches()
{
  const Box& owned = this->Grid.Owned();
  this->Nodes = { owned.Begin, { owned.End[0] + 1, owned.End[1] + 1, owned.End[2] + 1 } };
  this->IsCorner = decltype(this->IsCorner)((this->Nodes.Count() + WordBits - 1) / WordBits);
  std::vector<WallPatch> patches;
  for (int axis = 0; axis < 3; ++axis)
  {
    for (Index i = owned.Begin[0]; i < owned.End[0]; i += LongestRow)
    {
      for (const Box& tile : Tiles(owned.Intersect(owned.With(0, i, i + LongestRow))))
      {
        patches.push_back({ tile, axis });
      }
    }
  }
  // Without solids only the ends are looked at, which is not worth starting threads for.
  ParallelFor(Length(patches), this->Grid.HasMask ? owned.Count() : 0,
    [&](Index begin, Index end)
    {
      for (Index n = begin; n < end; ++n)
      {
        for (const WallRun& run : this->Walls.FindRuns(patches[n].Cells, patches[n].Axis))
        {
          patches[n].FaceCount += run.Count;
          this->MarkCorners(run);
        }
      }
    });
  for (WallPatch& patch : patches)
  {
    if (patch.FaceCount > 0)
    {
      patch.FirstFace = this->Faces;
      this->Faces += this->Patches.emplace_back(patch).FaceCount;
    }
  }
  this->PointsBefore.resize(this->IsCorner.size() + 1);
  Index points = 0;
  for (Index word = 0; word < Length(this->IsCorner); ++word)
  {
    const std::uint64_t bits = this->IsCorner[word];
    this->PointsBefore[word + 1] = points += bits != 0 ? __builtin_popcountll(bits) : 0;
  }
}

void WallSurface::MarkCorners(const WallRun& run)
{
  for (int corner = 0; corner < 4; ++corner)
  {
    Index node = this->Nodes.Offset(CornerOf(run.First, corner));
    for (const Index end = node + run.Count; node < end;)
    {
      const Index count = std::min(end - node, WordBits - node % WordBits);
      const std::uint64_t bits = ~std::uint64_t{ 0 } >> (WordBits - count) << node % WordBits;
      if (auto& word = this->IsCorner[node / WordBits]; (word & bits) != bits)
      {
        word |= bits;
      }
      node += count;
    }
  }
}

Index WallSurface::PointAt(const Index3& node) const
{
  const Index offset = this->Nodes.Offset(node);
  const std::uint64_t earlier = (std::uint64_t{ 1 } << offset % WordBits) - 1;
  return this->PointsBefore[offset / WordBits] +
    __builtin_popcountll(this->IsCorner[offset / WordBits] & earlier);
}

void WallSurface::WritePoints(Index begin, Index end, double* points) const
{
  const FlowGrid& grid = this->Grid;
  const bool curved = grid.IsCurved();
  const Box& nodes = this->Nodes;
  double* point = points + 3 * this->PointsBefore[begin];
  Index3 at{};
  Index rowEnd = 0;
  for (Index word = begin; word < end; ++word)
  {
    for (std::uint64_t bits = this->IsCorner[word]; bits != 0; bits &= bits - 1, point += 3)
    {
      const Index offset = word * WordBits + __builtin_ctzll(bits);
      if (offset >= rowEnd)
      {
        const Index row = offset / nodes.Size(0);
        at = { 0, nodes.Begin[1] + row % nodes.Size(1), nodes.Begin[2] + row / nodes.Size(1) };
        rowEnd = (row + 1) * nodes.Size(0);
      }
      at[0] = nodes.End[0] - (rowEnd - offset);
      for (int axis = 0; axis < 3; ++axis)
      {
        point[axis] = this->Lines[axis][at[axis]];
      }
      if (curved)
      {
        const Vector3 place = grid.Plane
          ? InSpace(
              grid.StraightAxis, grid.Plane->Corner(grid.Plane->Of(at)), point[grid.StraightAxis])
          : Metric(grid).Place({ point[0], point[1], point[2] });
        std::copy(place.begin(), place.end(), point);
      }
    }
  }
}

void WallSurface::WriteFaces(const WallRun& run, Index face, const Arrays& arrays) const
{
  const WallFace& wall = run.First;
  Vector3 inward{};
  inward[wall.Axis] = wall.Side == 0 ? 1 : -1;
  Vectorised(
    [&]
    {
      // Each corner of a run's faces is a run of points.
      const auto point = [&](int corner) { return this->PointAt(CornerOf(wall, corner)); };
      const std::array<Index, 4> first{ point(0), point(1), point(2), point(3) };
      const Vector3 normal = inward;
      const Index before = face;
      auto* __restrict corners = arrays.Corners + 4 * before;
      auto* __restrict ends = arrays.Offsets + before + 1;
      double* __restrict normals = arrays.Normals + 3 * before;
      WALLFLOW_INDEPENDENT
      for (Index n = 0, count = run.Count; n < count; ++n)
      {
        corners[4 * n] = first[0] + n;
        corners[4 * n + 1] = first[1] + n;
        corners[4 * n + 2] = first[2] + n;
        corners[4 * n + 3] = first[3] + n;
        ends[n] = 4 * (before + n + 1);
        normals[3 * n] = normal[0];
        normals[3 * n + 1] = normal[1];
        normals[3 * n + 2] = normal[2];
      }
    });
}

void WallSurface::TurnIntoSpace(const Arrays& arrays) const
{
  ParallelFor(Length(this->Patches), this->FaceCount(),
    [&](Index begin, Index end)
    {
      for (Index patch = begin; patch < end; ++patch)
      {
        const WallPatch& own = this->Patches[patch];
        Index face = own.FirstFace;
        for (const WallRun& run : this->Walls.FindRuns(own.Cells, own.Axis))
        {
          for (Index n = 0; n < run.Count; ++n, ++face)
          {
            const Turn frame = FrameOf(this->Grid, run[n]);
            frame.Apply(arrays.Stress + 3 * face, 3);
            frame.Apply(arrays.Normals + 3 * face, 3);
          }
        }
      }
    });
}

WallSurface::Totals WallSurface::Write(const Field& velocity, const WallPressure& pressure,
  const Arrays& arrays, Messages& warnings) const
{
  const std::optional<FlowGrid> measured = WithoutWholeDrag(this->Grid, velocity, this->Walls);
  const FlowGrid& grid = measured ? *measured : this->Grid;
  const WallStress stress(grid, velocity, VelocityOfWalls(grid), this->Walls, {}, pressure);
  grid.Fluid.RequireViscosity();
  const Index patches = Length(this->Patches);
  const Index words = Length(this->IsCorner);
  const Index tasks = std::min(patches, MostTasks);
  std::vector<TaskSums> parts(tasks, TaskSums());
  const FacePicker picker(grid, grid.Whole());
  arrays.Offsets[0] = 0;
  ParallelFor(tasks, this->FaceCount(),
    [&](Index begin, Index end)
    {
      WallStresses gradients;
      gradients.Density.fill(1);
      gradients.Viscosity.fill(grid.Fluid.Viscosity);
      alignas(64) Chunk areas;
      const auto write = [&](const WallPatch& patch, TaskSums& sums)
      {
        Index first = patch.FirstFace;
        for (const WallRun& run : this->Walls.FindRuns(patch.Cells, patch.Axis))
        {
          Metric(grid).FaceAreas(
            run.First.Cell, run.Count, patch.Axis, run.First.Side, areas.data());
          stress.Compute(run, gradients);
          WriteShear(grid, run, gradients, areas, first, arrays, sums);
          if (pressure)
          {
            WritePressure(grid, stress, run, gradients, areas, arrays.Pressure + first, sums);
          }
          this->WriteFaces(run, first, arrays);
          if (this->Walls.CanBeJudged(run.First))
          {
            picker.Pick(run, sums.Judged);
          }
          first += run.Count;
        }
      };
      for (Index task = begin; task < end; ++task)
      {
        for (Index patch = patches * task / tasks; patch < patches * (task + 1) / tasks; ++patch)
        {
          write(this->Patches[patch], parts[task]);
        }
      }
      this->WritePoints(words * begin / tasks, words * end / tasks, arrays.Points);
    });

  TaskSums mine;
  for (const TaskSums& part : parts)
  {
    mine.Stress.Merge(part.Stress);
    mine.Judged.insert(mine.Judged.end(), part.Judged.begin(), part.Judged.end());
    mine.LargestYPlus = std::max(mine.LargestYPlus, part.LargestYPlus);
  }
  TaskSums all;
  all.Stress.MergeRanks(mine.Stress, *grid.Ranks);
  WallEvidence evidence;
  evidence.Add(grid, stress.Slope(), mine.Judged);
  if (all.Stress.Weight(0) == 0 && all.Stress.NonFinite() == 0)
  {
    Fail("The grid has no wall. ", HowToAddWalls);
  }
  const double density = all.Stress.Mean(0, Density);
  const double mean = all.Stress.Mean(0, StressSize) / density;
  const double typical = mean / grid.Fluid.Viscosity;
  const bool modelled = stress.Uses(WallModel::Flux) || stress.Uses(WallModel::SmoothFlux) ||
    stress.Uses(WallModel::Law);
  Messages doubts;
  evidence.Check(grid,
    { { typical, typical }, modelled ? std::sqrt(mean) : grid.Boundaries.FrictionVelocity, true },
    doubts);
  if (stress.Uses(WallModel::Law))
  {
    WarnOfWallLaw(doubts);
  }
  if (measured && !doubts.Empty())
  {
    doubts.Add("The given FrictionVelocity does not mend that in WallShear: over a rough wall it "
               "stands for the whole drag, so each face's shear is still measured.");
  }
  warnings.Append(doubts);
  for (Index face = 0; pressure && grid.Material.Density && face < this->FaceCount(); ++face)
  {
    arrays.Pressure[face] /= density;
  }

  Totals totals{ { { "MeanShearStress", mean },
                   { "MaximumFirstCellYPlus", -grid.Ranks->Minimum(-mine.LargestYPlus) } },
    all.Stress.NonFinite(), {} };
  const FlowFrame frame = FrameOf(grid, all.Stress);
  if (frame.Normal >= 0 && frame.Normal != grid.StraightAxis)
  {
    totals.Along = AlongWall(grid, frame, velocity,
      { this->Walls, this->Patches, arrays.Stress, arrays.Pressure, static_cast<bool>(pressure) });
  }
  if (grid.IsCurved())
  {
    this->TurnIntoSpace(arrays);
  }
  const auto drag = [&](int force)
  { return 0 + totals.Along.Direction * all.Stress.Total(0, force + frame.Stream) / density; };
  totals.Values.emplace_back("ViscousDrag", drag(ViscousForce));
  if (pressure)
  {
    totals.Values.emplace_back("PressureDrag", drag(PressureForce));
  }
  if (grid.Material.Density)
  {
    totals.Values.emplace_back("WallDensity", density * grid.Fluid.DensityOrOne());
  }
  return totals;
}
}
