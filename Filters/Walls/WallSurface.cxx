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

  // Without solids only the ends are looked at, which is not worth starting threads for.
  const std::vector<Box> tiles = Tiles(grid.Owned());
  std::vector<std::vector<WallRun>> found(3 * tiles.size());
  ParallelFor(Length(found), grid.HasMask ? grid.Owned().Count() : 0,
    [&, count = Length(tiles)](Index begin, Index end)
    {
      for (Index n = begin; n < end; ++n)
      {
        found[n] = this->Walls.FindRuns(tiles[n % count], static_cast<int>(n / count));
      }
    });
  for (const std::vector<WallRun>& runs : found)
  {
    for (const WallRun& run : runs)
    {
      this->Runs.push_back(run);
      this->FirstFaces.push_back(this->FirstFaces.back() + run.Count);
    }
  }
  this->NumberNodes();
}

void WallSurface::NumberNodes()
{
  // Each corner of a run's faces is a run of nodes. Those that overlap are merged.
  const Box nodes{ {},
    { Length(this->Lines[0]) + 1, Length(this->Lines[1]), Length(this->Lines[2]) } };
  std::vector<std::pair<Index, Index>> order(4 * this->Runs.size());
  const auto nodeOf = [&](Index n)
  { return CornerOf(this->Runs[n / 4].First, static_cast<int>(n % 4)); };
  for (Index n = 0; n < Length(order); ++n)
  {
    order[n] = { nodes.Offset(nodeOf(n)), n };
  }
  std::sort(order.begin(), order.end());
  this->FirstCorners.resize(order.size());
  Index start = 0;
  for (const auto& [node, n] : order)
  {
    if (this->Nodes.empty() || node > start + this->Nodes.back().Count)
    {
      this->Nodes.push_back({ nodeOf(n), 0, this->PointCount() });
      start = node;
    }
    NodeRun& last = this->Nodes.back();
    last.Count = std::max(last.Count, node - start + this->Runs[n / 4].Count);
    this->FirstCorners[n] = last.Point + node - start;
  }
}

void WallSurface::WritePoints(const NodeRun& nodes, double* points) const
{
  if (const FlowGrid& grid = this->Grid; grid.IsCurved())
  {
    for (Index3 at = nodes.First; at[0] < nodes.First[0] + nodes.Count; ++at[0])
    {
      const Vector3 own{ this->Lines[0][at[0]], this->Lines[1][at[1]], this->Lines[2][at[2]] };
      const Vector3 place = grid.Plane
        ? InSpace(grid.StraightAxis, grid.Plane->Corner(grid.Plane->Of(at)), own[grid.StraightAxis])
        : Metric(grid).Place(own);
      std::copy(place.begin(), place.end(), points + 3 * (nodes.Point + at[0] - nodes.First[0]));
    }
    return;
  }
  Vectorised(
    [&]
    {
      const double* __restrict x = &this->Lines[0][nodes.First[0]];
      const double y = this->Lines[1][nodes.First[1]];
      const double z = this->Lines[2][nodes.First[2]];
      double* __restrict target = points + 3 * nodes.Point;
      WALLFLOW_INDEPENDENT
      for (Index n = 0, count = nodes.Count; n < count; ++n)
      {
        target[3 * n] = x[n];
        target[3 * n + 1] = y;
        target[3 * n + 2] = z;
      }
    });
}

void WallSurface::WriteFaces(Index run, const Arrays& arrays) const
{
  const WallFace& wall = this->Runs[run].First;
  Vector3 inward{};
  inward[wall.Axis] = wall.Side == 0 ? 1 : -1;
  Vectorised(
    [&]
    {
      const Index face = this->FirstFaces[run];
      const Index* points = &this->FirstCorners[4 * run];
      const std::array<Index, 4> first{ points[0], points[1], points[2], points[3] };
      const Vector3 normal = inward;
      auto* __restrict corners = arrays.Corners + 4 * face;
      auto* __restrict ends = arrays.Offsets + face + 1;
      double* __restrict normals = arrays.Normals + 3 * face;
      WALLFLOW_INDEPENDENT
      for (Index n = 0, count = this->Runs[run].Count; n < count; ++n)
      {
        corners[4 * n] = first[0] + n;
        corners[4 * n + 1] = first[1] + n;
        corners[4 * n + 2] = first[2] + n;
        corners[4 * n + 3] = first[3] + n;
        ends[n] = 4 * (face + n + 1);
        normals[3 * n] = normal[0];
        normals[3 * n + 1] = normal[1];
        normals[3 * n + 2] = normal[2];
      }
    });
}

void WallSurface::TurnIntoSpace(const Arrays& arrays) const
{
  ParallelFor(Length(this->Runs), this->FaceCount(),
    [&](Index begin, Index end)
    {
      for (Index run = begin; run < end; ++run)
      {
        for (Index n = 0; n < this->Runs[run].Count; ++n)
        {
          const Turn frame = FrameOf(this->Grid, this->Runs[run][n]);
          frame.Apply(arrays.Stress + 3 * (this->FirstFaces[run] + n), 3);
          frame.Apply(arrays.Normals + 3 * (this->FirstFaces[run] + n), 3);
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
  const Index runs = Length(this->Runs);
  const Index nodes = Length(this->Nodes);
  const Index tasks = std::min(runs, MostTasks);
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
      for (Index task = begin; task < end; ++task)
      {
        for (Index run = runs * task / tasks; run < runs * (task + 1) / tasks; ++run)
        {
          const WallRun& faces = this->Runs[run];
          const Index first = this->FirstFaces[run];
          Metric(grid).FaceAreas(
            faces.First.Cell, faces.Count, faces.First.Axis, faces.First.Side, areas.data());
          stress.Compute(faces, gradients);
          WriteShear(grid, faces, gradients, areas, first, arrays, parts[task]);
          if (pressure)
          {
            WritePressure(
              grid, stress, faces, gradients, areas, arrays.Pressure + first, parts[task]);
          }
          this->WriteFaces(run, arrays);
          picker.Pick(faces, parts[task].Judged);
        }
      }
      for (Index n = nodes * begin / tasks; n < nodes * end / tasks; ++n)
      {
        this->WritePoints(this->Nodes[n], arrays.Points);
      }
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
      { this->Runs, this->FirstFaces, arrays.Stress, arrays.Pressure,
        static_cast<bool>(pressure) });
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
