#include "Filters/Input/PipeMesh.h"

#include "Common/Core/Positions.h"
#include "Filters/Grid/Metric.h"

#include <vtkDataSet.h>
#include <vtkGenericCell.h>
#include <vtkNew.h>
#include <vtkPoints.h>
#include <vtkTetra.h>

#include <cmath>
#include <iomanip>

namespace wallflow
{
namespace
{
/// Rounding bound: of the radius, for coordinates that were written with six digits.
constexpr double TextRounding = 5e-6;
/// Judgement: the wall's corners scatter by up to so many times as much as its outermost ones.
constexpr double WallScatter = 3;
/// Geometry: an octagon has 0.9 of its circle's area.
constexpr double MostShortfall = 0.11;
/// Geometry: a facet of an octagon, or a slanted triangle, looks within 45 degrees of the axis.
constexpr double LeastInward = 0.7;
/// Geometry: in cells. A mask's wall is within this of its circle.
constexpr double MostStray = 1.5;

constexpr const char* HowToMendPipe =
  " Geometry Pipe needs one whole, straight pipe with a smooth wall, and no filter between "
  "FlowSetup and this one may move or cut it.";

/// A cell of any kind, as pyramids from its faces to the mean of its points.
struct CellShape
{
  double Volume = 0;
  Vector3 Centroid{};
  std::array<double, 2> Ends{ Infinity, -Infinity };
  std::array<double, 2> Radii{ Infinity, 0 };
};

/// What one thread has found.
struct Findings
{
  vtkNew<vtkGenericCell> Cell;
  std::vector<Vector3> Corners;
  std::vector<Facet> Facets;
  std::vector<std::pair<PipeSample, Vector3>> Samples;
  double Volume = 0;
  std::array<double, 2> Ends{ Infinity, -Infinity };
  bool HasAxis = false;
};

void Widen(std::array<double, 2>& range, double lower, double upper)
{
  range = { std::min(range[0], lower), std::max(range[1], upper) };
}

void WidenOverRanks(std::array<double, 2>& range, Communicator& ranks)
{
  range = { ranks.Minimum(range[0]), -ranks.Minimum(-range[1]) };
}

/// Measures the cell in `found`, and adds its faces whose corners all lie beyond `wall`.
CellShape Measure(
  const Pipe& pipe, double wall, const Vector3* points, Index count, Findings& found)
{
  CellShape shape;
  Vector3 apex{};
  for (const Vector3* point = points; point != points + count; ++point)
  {
    Widen(shape.Ends, (*point)[pipe.Along], (*point)[pipe.Along]);
    Widen(shape.Radii, pipe.RadiusAt(*point), pipe.RadiusAt(*point));
    for (int c = 0; c < 3; ++c)
    {
      apex[c] += (*point)[c] / static_cast<double>(count);
    }
  }
  std::vector<Vector3>& corners = found.Corners;
  for (int number = 0; number < found.Cell->GetNumberOfFaces(); ++number)
  {
    vtkCell* face = found.Cell->GetFace(number);
    corners.resize(face->GetNumberOfEdges());
    Vector3 middle{};
    for (Index n = 0; n < Length(corners); ++n)
    {
      face->GetPoints()->GetPoint(
        face->GetCellType() == VTK_PIXEL && n > 1 ? 5 - n : n, corners[n].data());
      for (int c = 0; c < 3; ++c)
      {
        middle[c] += corners[n][c] / static_cast<double>(corners.size());
      }
    }
    double pyramid = 0;
    for (Index n = 0; n < Length(corners); ++n)
    {
      Vector3& next = corners[(n + 1) % Length(corners)];
      const double volume =
        vtkTetra::ComputeVolume(middle.data(), corners[n].data(), next.data(), apex.data());
      pyramid += volume;
      shape.Volume += std::abs(volume);
      for (int c = 0; c < 3; ++c)
      {
        shape.Centroid[c] += std::abs(volume) * (middle[c] + corners[n][c] + next[c] + apex[c]) / 4;
      }
    }
    if (shape.Radii[1] > wall && pyramid != 0 &&
      std::all_of(corners.begin(), corners.end(),
        [&](const Vector3& corner) { return pipe.RadiusAt(corner) > wall; }))
    {
      std::reverse(corners.begin(), pyramid < 0 ? corners.end() : corners.begin());
      const Facet facet(pipe, corners);
      if (pipe.TurnAt(facet.Centre).Inverse()(facet.Normal)[pipe.Radial()] < -LeastInward)
      {
        found.Facets.push_back(facet);
      }
    }
  }
  for (double& coordinate : shape.Centroid)
  {
    coordinate /= shape.Volume;
  }
  return shape;
}

/// A point has a share of each cell around it.
void AddPoints(const CellShape& cell, Index block, const long long* ids, const Vector3* points,
  Index count, Findings& found)
{
  for (Index n = 0; n < count; ++n)
  {
    found.Samples.push_back({ { block, ids[n], cell.Volume / static_cast<double>(count),
                                cell.Radii[1] - cell.Radii[0], 0, 0, 0, 0 },
      points[n] });
  }
}

void JoinShares(std::vector<std::pair<PipeSample, Vector3>>& samples)
{
  std::stable_sort(samples.begin(), samples.end(),
    [](const auto& a, const auto& b) { return a.first.Id < b.first.Id; });
  std::vector<std::pair<PipeSample, Vector3>> joined;
  for (const auto& sample : samples)
  {
    if (joined.empty() || joined.back().first.Id != sample.first.Id)
    {
      joined.push_back(sample);
      continue;
    }
    PipeSample& all = joined.back().first;
    const PipeSample& share = sample.first;
    all.Depth = (all.Volume + share.Volume) / (all.Volume / all.Depth + share.Volume / share.Depth);
    all.Volume += share.Volume;
  }
  samples = std::move(joined);
}
}

bool PipePart::Holds(double lower, double upper) const
{
  return this->Station.empty() ||
    (upper > this->Station.front() &&
      (lower < this->Station.back() || lower <= this->Station.front()));
}

void PipeSampling::Add(const Pipe& pipe, PipeSample sample, const Vector3& place)
{
  if (sample.Distance < 0 || !(sample.Volume > 0 && sample.Depth > 0))
  {
    return;
  }
  const bool onAxis = pipe.RadiusAt(place) < NegligibleShareOfCell * sample.Depth;
  const Turn turn = pipe.TurnAt(onAxis ? pipe.Centre : place);
  sample.Along = place[pipe.Along];
  sample.Cos = turn.Cos;
  sample.Sin = turn.Sin;
  sample.Volume /= onAxis ? 4 : 1;
  for (int quarter = 0; quarter < (onAxis ? 4 : 1); ++quarter)
  {
    this->Samples.push_back(sample);
    std::swap(sample.Cos, sample.Sin);
    sample.Cos = -sample.Cos;
  }
}

std::optional<Outline> OutlineOf(const MeshBlocks& mesh, int along, Communicator& ranks)
{
  return FindOutline(
    [&](const PointVisitor& visit)
    {
      Vector3 place{};
      for (vtkDataSet* block : mesh.Blocks())
      {
        for (Index n = 0, count = block->GetNumberOfPoints(); n < count; ++n)
        {
          block->GetPoint(n, place.data());
          visit(place);
        }
      }
    },
    along, ranks);
}

PipeSampling SampleMesh(
  const MeshBlocks& mesh, const Pipe& pipe, bool onCells, const PipePart& part, Communicator& ranks)
{
  const std::optional<Outline> outline =
    mesh.Dimension() == 3 ? OutlineOf(mesh, pipe.Along, ranks) : std::nullopt;
  if (!outline ||
    std::max(pipe.RadiusAt(outline->Fitted.Centre),
      std::abs(pipe.Radius - outline->Fitted.Radius)) > MostMisfit * outline->Fitted.Radius)
  {
    Fail("The mesh is not the pipe that FlowSetup has found.", HowToMendPipe);
  }
  const Pipe& meshed = outline->Fitted;
  const double rounding =
    WallScatter * outline->Scatter + TextRounding * (meshed.Radius + meshed.RadiusAt(Vector3{}));

  PipeSampling sampling;
  Findings all;
  for (Index block = 0; block < Length(mesh.Blocks()); ++block)
  {
    vtkDataSet* cells = mesh.Blocks()[block];
    std::vector<Findings> parts(MeshBlocks::PartsOf(cells));
    std::vector<std::array<double, 2>> chosen(parts.size(), sampling.Ends);
    cells->GetCell(0, all.Cell); // the first call is not safe in threads
    mesh.ForEachCell(cells,
      [&](Index number, Index id, const long long* ids, const Vector3* points, Index count)
      {
        Findings& found = parts[number];
        cells->GetCell(id, found.Cell);
        const CellShape cell = Measure(meshed, meshed.Radius - rounding, points, count, found);
        found.Volume += cell.Volume;
        const double side = std::sqrt(cell.Volume / (cell.Ends[1] - cell.Ends[0]));
        const bool atAxis = meshed.RadiusAt(cell.Centroid) < side;
        found.HasAxis = found.HasAxis || atAxis || cell.Radii[0] < rounding;
        Widen(found.Ends, cell.Ends[0], cell.Ends[1]);
        if (!(cell.Volume > 0) || !part.Holds(cell.Ends[0], cell.Ends[1]))
        {
          return;
        }
        Widen(chosen[number], cell.Ends[0], cell.Ends[1]);
        if (!onCells)
        {
          return AddPoints(cell, block, ids, points, count, found);
        }
        // The cell on the axis has all its corners at one radius.
        const double depth = std::max(cell.Radii[1] - cell.Radii[0], atAxis ? side : 0);
        found.Samples.push_back({ { block, id, cell.Volume, depth, 0, 0, 0, 0 }, cell.Centroid });
      });
    for (Index number = 0; number < Length(parts); ++number)
    {
      Findings& found = parts[number];
      if (!onCells)
      {
        JoinShares(found.Samples);
      }
      all.Samples.insert(all.Samples.end(), found.Samples.begin(), found.Samples.end());
      found.Samples = {};
      all.Facets.insert(all.Facets.end(), found.Facets.begin(), found.Facets.end());
      all.Volume += found.Volume;
      all.HasAxis = all.HasAxis || found.HasAxis;
      Widen(all.Ends, found.Ends[0], found.Ends[1]);
      Widen(sampling.Ends, chosen[number][0], chosen[number][1]);
    }
  }
  WidenOverRanks(all.Ends, ranks);
  WidenOverRanks(sampling.Ends, ranks);
  sampling.Length = all.Ends[1] - all.Ends[0];
  std::vector<double> volume{ all.Volume };
  ranks.Sum(volume);
  const PipeWall& wall = sampling.Wall.emplace(pipe, ranks.AllGather(all.Facets), onCells);
  double area = 0;
  for (const Facet& facet : wall.Facets())
  {
    area += facet.Area;
    sampling.Step = std::max(sampling.Step, facet.Ends[1] - facet.Ends[0]);
    sampling.Around = std::max(sampling.Around, pipe.Radius * (facet.Angles[1] - facet.Angles[0]));
  }
  const double roundArea = 2 * Pi * meshed.Radius * sampling.Length;
  for (const auto& [share, what] :
    { std::pair(2 * volume[0] / (roundArea * meshed.Radius), "volume"),
      { area / roundArea, "wall" } })
  {
    if (!(std::abs(share - 1) < MostShortfall))
    {
      Fail("The mesh has ", std::setprecision(3), 100 * share, " % of the ", what,
        " of the pipe around it.", HowToMendPipe);
    }
  }
  if (!ranks.Any(all.HasAxis))
  {
    Fail("The mesh has no cells around its axis, as in an annulus.", HowToMendPipe);
  }
  for (auto& [sample, place] : all.Samples)
  {
    const double distance = wall.DistanceOf(place);
    sample.Distance = !onCells && distance < rounding ? 0 : distance;
    sampling.Add(pipe, sample, place);
  }
  return sampling;
}

PipeSampling SampleBox(const FlowGrid& grid, const Pipe& pipe, const PipePart& part)
{
  PipeSampling sampling;
  const Axis& along = grid.Axes[pipe.Along];
  sampling.Planes = along.Faces;
  sampling.Length = along.Extent();
  for (Index n = 0; n < along.Count(); ++n)
  {
    sampling.Step = std::max(sampling.Step, along.Flat ? 0 : along.Width(n));
    if (part.Holds(along.Faces[n], along.Faces[n + 1]))
    {
      Widen(sampling.Ends, along.Faces[n], along.Faces[n + 1]);
    }
  }
  const Axis& first = grid.Axes[pipe.Radial()];
  const Axis& second = grid.Axes[pipe.Azimuthal()];
  for (const int axis : { pipe.Radial(), pipe.Azimuthal() })
  {
    const Axis& across = grid.Axes[axis];
    if (pipe.Centre[axis] - pipe.Radius < across.Faces.front() - across.Width(0) ||
      pipe.Centre[axis] + pipe.Radius > across.Faces.back() + across.Width(across.Count() - 1))
    {
      Fail("The pipe reaches beyond the grid along ", AxisName(axis), ".", HowToMendPipe);
    }
  }
  const Metric metric(grid);
  ForEachSample(grid.Owned(),
    [&](const Index3& at)
    {
      const Vector3 place = grid.Centre(at);
      const Turn turn = pipe.TurnAt(place);
      const std::array sides{ first.Width(at[turn.First]), second.Width(at[turn.Second]) };
      const double cell = std::max(sides[0], sides[1]);
      PipeSample sample{ 0, grid.Held().Offset(at), 0,
        std::abs(turn.Cos) * sides[0] + std::abs(turn.Sin) * sides[1],
        pipe.Radius - pipe.RadiusAt(place), 0, 0, 0 };
      if (grid.HasMask &&
        (grid.IsFluid(sample.Id) ? -1 : 1) * sample.Distance > MostStray * cell + 2 * pipe.Slack)
      {
        Fail("The mask is not the pipe's: it has ", grid.IsFluid(sample.Id) ? "fluid" : "a solid",
          " at (", place[0], ", ", place[1], ", ", place[2], ").", HowToMendPipe);
      }
      sampling.Around = std::max(sampling.Around, std::abs(sample.Distance) < cell ? cell : 0);
      if (part.Holds(along.Faces[at[pipe.Along]], along.Faces[at[pipe.Along] + 1]))
      {
        metric.FluidVolumes(at, 1, &sample.Volume);
        sampling.Add(pipe, sample, place);
      }
    });
  sampling.Around = -grid.Ranks->Minimum(-sampling.Around);
  return sampling;
}
}
