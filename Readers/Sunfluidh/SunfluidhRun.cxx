#include "Readers/Sunfluidh/SunfluidhRun.h"

#include "Common/Core/Positions.h"
#include "Common/Core/Tiles.h"
#include "Readers/Sunfluidh/CellFaces.h"
#include "Readers/Sunfluidh/SunfluidhSeries.h"

#include <cmath>

namespace wallflow::sunfluidh
{
namespace
{
/// Judgement: an end face that had to be estimated may be off by this share of its cell.
constexpr double EstimatedFaceError = 0.02;

using Evidence = std::array<AxisEvidence, 3>;

Evidence ReadGrids(const std::string& path, Messages& assumed)
{
  Evidence evidence;
  for (int axis = 0; axis < 3; ++axis)
  {
    for (const std::string& file : FindGridFiles(path, axis))
    {
      try
      {
        evidence[axis].Grids.push_back(GridFile::Parse(TextFile::Read(file)));
      }
      catch (const Error& error)
      {
        assumed.Add("A grid file is ignored: ", error.what());
      }
    }
  }
  return evidence;
}

/// The snapshot near a file on its grid, if it holds the file's cells.
std::optional<PlacedRecord> BorrowSnapshot(const std::vector<Header>& own, const Evidence& evidence)
{
  std::optional<PlacedRecord> snapshot = PlaceSnapshot(FindSnapshot(own[0].Path), evidence);
  for (const Header& header : own)
  {
    for (int axis = 0; snapshot && axis < 3; ++axis)
    {
      const std::vector<double>& all = header.Centres[axis];
      const MeshAxis& line = snapshot->Grid.Axes[axis];
      if ((line.Flat && all.size() > 1) ||
        (all.size() > 2 && CellsAt(line.Faces, { all.begin() + 1, all.end() - 1 }).empty()))
      {
        return std::nullopt;
      }
    }
  }
  return snapshot;
}

void AssembleMeshes(Run& run, Evidence evidence, bool allSubdomains)
{
  const std::vector<Header>& headers = run.Own.Headers;
  for (int axis = 0; axis < 3 && run.Stated; ++axis)
  {
    evidence[axis].Stated = run.Stated->Directions[axis];
  }
  if (headers[0].Kind != FileKind::Snapshot || !allSubdomains)
  {
    run.Snapshot = BorrowSnapshot(headers, evidence);
  }
  for (int axis = 0; axis < 3 && run.Snapshot; ++axis)
  {
    evidence[axis].SnapshotFaces = run.Snapshot->Grid.Axes[axis].Faces;
    for (const Header& header : run.Snapshot->Headers)
    {
      evidence[axis].SnapshotCentres.push_back(header.Centres[axis]);
    }
  }
  run.Own.Grid = Mesh::Assemble(headers, evidence);
}

void CompareCounts(const Setup& setup, const Mesh& grid, Messages& assumed)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    const Setup::Direction& stated = setup.Directions[axis];
    if (stated.Subdomains == 1 && stated.CellsPerSubdomain > 0 &&
      stated.CellsPerSubdomain != grid.Cells().Size(axis))
    {
      assumed.Add(setup.Path, " is of this run, although it has ", stated.CellsPerSubdomain,
        " cells in ", AxisName(axis), " and the file ", grid.Cells().Size(axis), ".");
    }
  }
}

/// Why the set-up cannot be that of these files; empty if it can.
std::string Misfit(const Run& run)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    const MeshAxis& line = run.Own.Grid.Axes[axis];
    const auto& range = run.Stated->Directions[axis].Range;
    if (range && !line.Flat &&
      ((line.Faces.front() < (*range)[0] && !run.EndsAt(axis, 0, (*range)[0])) ||
        (line.Faces.back() > (*range)[1] && !run.EndsAt(axis, 1, (*range)[1]))))
    {
      return Concat(run.Stated->Path, " is of another run, and is ignored: its ", AxisName(axis),
        " spans ", (*range)[0], " to ", (*range)[1], ", but the cells span ", line.Faces.front(),
        " to ", line.Faces.back(), ".");
    }
  }
  return "";
}
}

std::optional<PlacedRecord> PlaceSnapshot(
  const std::vector<Header>& headers, const Evidence& evidence)
{

  const auto place = [&] { return PlacedRecord{ headers, Mesh::Assemble(headers, evidence) }; };
  return headers.empty() ? std::nullopt : IfSound(place);
}

Run Run::Locate(std::vector<Header> headers, std::optional<Setup> setup, bool allSubdomains)
{
  Run run;
  run.Own.Headers = std::move(headers);
  run.Stated = std::move(setup);
  const Header& first = run.Own.Headers[0];
  run.Cylindrical = first.CoordinateSystem != 0 || (run.Stated && run.Stated->Cylindrical);
  Messages& assumed = run.Origins.Assumed;
  const Evidence grids = ReadGrids(first.Path, assumed);
  AssembleMeshes(run, grids, allSubdomains);
  if (const std::string misfit = run.Stated ? Misfit(run) : ""; !misfit.empty())
  {
    assumed.Add(misfit);
    run.Stated.reset();
    AssembleMeshes(run, grids, allSubdomains);
  }
  const Mesh& grid = run.Own.Grid;
  run.Origins.Append(grid.Origins);

  const bool flatRun = run.Snapshot ? run.Snapshot->Grid.Axes[2].Flat
                                    : run.Stated && run.Stated->Directions[2].Cells() == 1;
  run.TwoDimensional =
    grid.Axes[2].Flat && (flatRun || (first.SliceNormal != 2 && first.SpaceAverage == 0));
  if (run.TwoDimensional)
  {
    run.Own.Grid.Axes[2].Faces.clear();
  }
  if (run.Cylindrical)
  {
    // The codes are not published. The solver has these two orders, and a whole circle shows which.
    const auto isCircle = [&](int axis)
    {
      const std::vector<double>& faces = grid.Axes[axis].Faces;
      return faces.size() > 2 &&
        SamePosition(faces.back() - faces.front(), 2 * Pi, faces[1] - faces[0],
          RoundingOf(faces, Precision::Single));
    };
    run.RadialAxis =
      (isCircle(1) != isCircle(2) ? isCircle(2) : first.CoordinateSystem == 2) ? 1 : 0;
    assumed.Add(
      "The run is cylindrical, as its coordinate system is not 0, and its axes are taken to be ",
      run.RadialAxis == 0 ? "(r, theta, z)" : "(z, r, theta)",
      ". FlowSetup with the Geometry Cylindrical puts it in space, and its RadialAxis and "
      "AzimuthalAxis set another order.");
  }
  if (first.SpaceAverage != 0)
  {
    assumed.Add("The statistics are also averaged in space (flag ", first.SpaceAverage,
      "). The layout of such files is unknown; the usual one is taken, since the sizes add up.");
  }
  if (run.Stated && first.Kind == FileKind::Snapshot && allSubdomains && grid.Blocks.size() == 1)
  {
    CompareCounts(*run.Stated, grid, assumed);
  }
  run.FindHoles(allSubdomains);
  run.PlaceBodies();
  return run;
}

bool Run::EndsAt(int axis, int side, double position) const
{
  const std::vector<double>& faces = this->Own.Grid.Axes[axis].Faces;
  const std::size_t cell = side == 0 ? 0 : faces.size() - 2;
  const double width = faces[cell + 1] - faces[cell];
  return SamePosition(position, faces[cell + side], width,
    EstimatedFaceError * width + TextRounding * std::abs(position));
}

void Run::FindHoles(bool allSubdomains)
{
  const Mesh& grid = this->Own.Grid;
  this->Covered = grid.Blocks;
  Index holes = grid.UncoveredCells();
  const auto name = FieldFileName::Parse(this->Own.Headers[0].Path);
  if (name && name->Subdomain < 0 && this->Snapshot && this->Snapshot->Grid.UncoveredCells() > 0)
  {
    // A gathered slice fills its box, whatever the subdomains of the run leave out.
    this->Covered.clear();
    holes = grid.Cells().Count();
    for (const Box& block : this->Snapshot->Grid.Blocks)
    {
      Box& cells = this->Covered.emplace_back(grid.Cells());
      for (int axis = 0; axis < 3; ++axis)
      {
        const std::vector<double>& faces = this->Snapshot->Grid.Axes[axis].Faces;
        const std::vector<double>& centres = grid.Axes[axis].Centres;
        const auto below = [&](Index face)
        { return std::lower_bound(centres.begin(), centres.end(), faces[face]) - centres.begin(); };
        if (!faces.empty())
        {
          cells = cells.With(axis, below(block.Begin[axis]), below(block.End[axis]));
        }
      }
      holes -= cells.Count();
    }
  }
  this->HasHoles = holes > 0;

  const Index files = Length(this->Snapshot ? this->Snapshot->Headers : this->Own.Headers);
  const Index stated = this->Stated ? this->Stated->Processes : 0;
  if (this->HasHoles)
  {
    (allSubdomains && stated != files ? this->Origins.Assumed : this->Origins.Inferred)
      .Add("The ", holes, " cells that no subdomain covers are not fluid",
        allSubdomains && stated > files
          ? Concat(". Files may be missing: input3d.dat has ", stated, " subdomains.")
          : ".");
  }
}

void Run::PlaceBodies()
{
  if (!this->Stated)
  {
    return;
  }
  const std::vector<double>& z = this->Own.Grid.Axes[2].Centres;
  for (Setup::Body body : this->Stated->Bodies)
  {
    if (this->TwoDimensional || !body.HasHeight)
    {
      const double margin = 1 + std::abs(z.front()) + std::abs(z.back());
      for (int corner = 0; corner < 4; ++corner)
      {
        body.Corners[corner + 4] = body.Corners[corner];
        body.Corners[corner][2] = z.front() - margin;
        body.Corners[corner + 4][2] = z.back() + margin;
      }
      if (!this->TwoDimensional)
      {
        this->Origins.Assumed.Add("A body without a ceiling spans all of z.");
      }
    }
    this->Bodies.emplace_back(body.Corners);
  }
}

void Run::MarkFluid(const Box& cells, unsigned char* fluid) const
{
  const std::array<MeshAxis, 3>& axes = this->Own.Grid.Axes;
  ForEachTile(cells,
    [&](const Box& tile)
    {
      const Index first = tile.Begin[0];
      ForEachRow(tile,
        [&](Index j, Index k)
        { std::fill_n(fluid + cells.Offset(first, j, k), tile.Size(0), this->HasHoles ? 0 : 1); });
      for (std::size_t n = 0; this->HasHoles && n < this->Covered.size(); ++n)
      {
        const Box part = this->Covered[n].Intersect(tile);
        ForEachRow(part,
          [&](Index j, Index k)
          { std::fill_n(fluid + cells.Offset(part.Begin[0], j, k), part.Size(0), 1); });
      }
      for (const Hexahedron& body : this->Bodies)
      {
        ForEachRow(tile,
          [&](Index j, Index k)
          {
            body.ClearInside(&axes[0].Centres[first], tile.Size(0), axes[1].Centres[j],
              axes[2].Centres[k], fluid + cells.Offset(first, j, k));
          });
      }
    });
}
}
