#include "Readers/Sunfluidh/SunfluidhMesh.h"

#include "Common/Core/Axis.h"
#include "Readers/Sunfluidh/CellFaces.h"

namespace wallflow::sunfluidh
{
namespace
{
// Judgements. A step between subdomains that is so many times a file's last one is a gap. With
// ghosts that last step is the seam's own, and without them the grid may stretch there:
constexpr double GapWithGhosts = 1.6;
constexpr double GapWithoutGhosts = 2.5;
/// Rounding bound: faces from text with five or six digits, as a share of the largest.
constexpr double CoarseTextRounding = 1.2e-5;

using Values = std::vector<double>;
using Headers = std::vector<Header>;

/// The distinct centres of all files, without `ghosts` at each end of each.
Values MergedCentres(const Headers& headers, int axis, Index ghosts)
{
  std::vector<std::pair<double, double>> all;
  for (const Header& header : headers)
  {
    const Values& centres = header.Centres[axis];
    for (Index i = ghosts; i + ghosts < Length(centres); ++i)
    {
      all.emplace_back(centres[i], SpacingAt(centres, i));
    }
  }
  std::sort(all.begin(), all.end());
  Values merged;
  for (const auto& [centre, spacing] : all)
  {
    if (merged.empty() || !SameCoordinate(centre, merged.back(), spacing))
    {
      merged.push_back(centre);
    }
  }
  return merged;
}

Index Nearest(const Values& values, double value)
{
  const Index above = std::lower_bound(values.begin(), values.end(), value) - values.begin();
  return above == Length(values) || (above > 0 && value - values[above - 1] < values[above] - value)
    ? above - 1
    : above;
}

/// Whether an end of the domain bounds the outermost cell on one side of these centres.
bool BoundsEndCell(double end, const Values& centres, int side)
{
  const double outside = side == 0 ? centres.front() - end : end - centres.back();
  return outside > 0 &&
    (centres.size() == 1 || outside < SpacingAt(centres, side == 0 ? 0 : Length(centres) - 1));
}

/// The faces of the whole run that have these centres, and the name of their source.
std::pair<Values, std::string> StatedFaces(
  const Values& centres, const AxisEvidence& evidence, bool flat)
{
  const std::optional<Interval>& range = evidence.Stated.Range;
  std::vector<std::pair<Values, std::string>> candidates;
  for (const GridFile& grid : evidence.Grids)
  {
    const Values& run = evidence.SnapshotFaces;
    Values faces = range ? grid.Spanning(*range) : Values();
    if (faces.empty() && (!run.empty() || !flat))
    {
      faces = grid.Around(run.empty() ? centres : Midpoints(run));
    }
    candidates.emplace_back(faces, FileNameOf(grid.Path));
  }
  candidates.emplace_back(evidence.Stated.RegularFaces(), "input3d.dat");
  candidates.emplace_back(evidence.SnapshotFaces, "a snapshot");
  for (const auto& candidate : candidates)
  {
    const std::vector<Index> cells = CellsAt(candidate.first, centres);
    // A finer grid may have all these centres too, but never two of them side by side.
    const auto adjacent = [](Index a, Index b) { return b == a + 1; };
    if (cells.size() == 1 ||
      std::adjacent_find(cells.begin(), cells.end(), adjacent) != cells.end())
    {
      return candidate;
    }
  }
  return {};
}

/// Whether the files of an rst or a slice have ghosts along an axis, if anything tells.
std::optional<bool> DetectGhosts(const Headers& headers, int axis, const AxisEvidence& evidence)
{
  const Values all = MergedCentres(headers, axis, 0);
  std::vector<std::pair<Index, Index>> spans;
  for (const Header& header : headers)
  {
    const Values& own = header.Centres[axis];
    if (own.size() < 3)
    {
      return false;
    }
    spans.emplace_back(Nearest(all, own.front()), Nearest(all, own.back()));
  }
  if (evidence.Stated.Range)
  {
    const Interval& range = *evidence.Stated.Range;
    const bool beyond = all.front() <= range[0] || all.back() >= range[1];
    if (beyond || BoundsEndCell(range[0], all, 0) || BoundsEndCell(range[1], all, 1))
    {
      return beyond;
    }
  }
  const Values& own = headers[0].Centres[axis];
  for (const Values& stored : evidence.SnapshotCentres)
  {
    for (const Index skipped : { 0, 1 })
    {
      if (Length(stored) == Length(own) + 2 * skipped &&
        SameCoordinate(own[0], stored[skipped], own[1] - own[0]))
      {
        return skipped == 0;
      }
    }
  }
  // Neighbours overlap by their ghosts, or else abut.
  std::sort(spans.begin(), spans.end());
  for (const Index overlap : { 2, 0 })
  {
    for (const auto& span : spans)
    {
      const Index start = span.second + 1 - overlap;
      const auto next = std::lower_bound(spans.begin(), spans.end(), std::pair(start, Index{ 0 }));
      if (next != spans.end() && next->first == start)
      {
        return overlap == 2;
      }
    }
  }
  for (const Index ghosts : { 1, 0 })
  {
    const Values centres = MergedCentres(headers, axis, ghosts);

    if (StatedFaces(centres, evidence, false).first.size() == centres.size() + 1 ||
      Length(own) == evidence.Stated.CellsPerSubdomain + 2 * ghosts)
    {
      return ghosts == 1;
    }
  }
  return std::nullopt;
}

void DecideGhosts(const Headers& headers, const std::array<AxisEvidence, 3>& evidence, Mesh& mesh)
{
  std::array<std::optional<bool>, 3> found;
  std::optional<bool> elsewhere;
  for (int axis = 0; axis < 3; ++axis)
  {
    if (!mesh.Axes[axis].Flat)
    {
      found[axis] =
        headers[0].Kind == FileKind::Snapshot ? true : DetectGhosts(headers, axis, evidence[axis]);
      elsewhere = elsewhere ? elsewhere : found[axis];
    }
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    const bool ghosts = !mesh.Axes[axis].Flat && found[axis].value_or(elsewhere.value_or(true));
    mesh.Axes[axis].Ghosts = ghosts ? 1 : 0;
    for (const Header& header : headers)
    {
      if (ghosts && header.Stored[axis] < 3)
      {
        Fail(header.Path, ": has ", header.Stored[axis], " entries in ", AxisName(axis),
          ", too few for a cell between two ghosts.");
      }
    }
  }
  if (!elsewhere)
  {
    mesh.Origins.Assumed.Add("The outermost cells are ghosts, and are left out; no grid file, "
                             "input3d.dat or snapshot shows whether they are.");
  }
  else if (headers[0].Kind != FileKind::Snapshot)
  {
    mesh.Origins.Inferred.Add(*elsewhere ? "the files have ghosts" : "the files have no ghosts");
  }
}

/// Without stated faces, nothing tells how many cells lie between subdomains that do not meet.
void RequireNoGap(const Headers& headers, int axis, const MeshAxis& line)
{
  const Values& centres = line.Centres;
  for (const Header& header : headers)
  {
    const Values& own = header.Centres[axis];
    const Index last = Nearest(centres, own[own.size() - 1 - line.Ghosts]);
    if (last + 1 == Length(centres) || own.size() < 2)
    {
      continue;
    }
    const double step = own.back() - own[own.size() - 2];
    if (centres[last + 1] - centres[last] >
      (line.Ghosts > 0 ? GapWithGhosts : GapWithoutGhosts) * step)
    {
      Fail(header.Path, ": no subdomain covers ", AxisName(axis), " between ", centres[last],
        " and ", centres[last + 1], ". A file is missing.");
    }
  }
}

EndHints HintsFor(
  const Headers& headers, int axis, const MeshAxis& line, const AxisEvidence& evidence)
{
  EndHints hints;
  const Values all = MergedCentres(headers, axis, 0);
  for (const int side : { 0, 1 })
  {
    if (line.Ghosts > 0)
    {
      hints.GhostCentres[side] = side == 0 ? all.front() : all.back();
    }
    const std::optional<Interval>& range = evidence.Stated.Range;
    if (range && BoundsEndCell((*range)[side], line.Centres, side) &&
      (line.Ghosts == 0 || !BoundsEndCell((*range)[side], all, side)) &&
      (line.Centres.size() > 1 || evidence.Stated.Subdomains == 1))
    {
      hints.Faces[side] = (*range)[side];
    }
  }
  return hints;
}

/// Centres in double give better faces than a source of fewer digits, if the two agree.
void RefineFaces(MeshAxis& line, const EndHints& hints)
{
  const MirroredFaces own = MirrorFaces(line.Centres, hints, Precision::Double);
  const double tolerance = CoarseTextRounding * std::max(-line.Faces.front(), line.Faces.back());

  if (!own.Guessed && AllWithin(own.Faces, line.Faces, tolerance))
  {
    line.Faces = own.Faces;
  }
}

void BuildAxis(const Headers& headers, int axis, const AxisEvidence& evidence, Mesh& mesh)
{
  MeshAxis& line = mesh.Axes[axis];
  const Values stored = line.Centres = MergedCentres(headers, axis, line.Ghosts);
  if (line.Flat)
  {
    if (stored.size() > 1)
    {
      Fail(headers[0].Path, ": the subdomains lie on different planes, ", AxisName(axis), " = ",
        stored.front(), " and ", stored.back(), ".");
    }
    if (axis != headers[0].SliceNormal)
    {
      return;
    }
  }
  const auto [faces, source] = StatedFaces(stored, evidence, line.Flat);
  const std::vector<Index> cells = CellsAt(faces, stored);
  const Precision precision = headers[0].Type;
  if (!cells.empty())
  {
    const Values midpoints = Midpoints(faces);
    line.Faces = line.Flat ? faces : Values(&faces[cells.front()], &faces[cells.back() + 1] + 1);
    line.Centres.assign(&midpoints[cells.front()], &midpoints[cells.back()] + 1);
    // The stated faces give the better centres, unless they have fewer digits than the file.
    bool coarser = false;
    for (std::size_t i = 0; i < cells.size(); ++i)
    {
      coarser = coarser || std::abs(midpoints[cells[i]] - stored[i]) > RoundingOf(faces, precision);
    }
    for (std::size_t i = 0; coarser && i < cells.size(); ++i)
    {
      line.Centres[cells[i] - cells.front()] = stored[i];
    }
    if (coarser && !line.Flat && precision == Precision::Double)
    {
      RefineFaces(line, HintsFor(headers, axis, line, evidence));
    }
    mesh.Origins.Read.Add(AxisName(axis), " faces from ", source);
  }
  else if (!line.Flat)
  {
    RequireNoGap(headers, axis, line);
    const MirroredFaces mirrored =
      MirrorFaces(stored, HintsFor(headers, axis, line, evidence), precision);
    line.Faces = mirrored.Faces;
    (mirrored.Guessed ? mesh.Origins.Assumed : mesh.Origins.Inferred)
      .Add("The ", AxisName(axis), " faces are ", mirrored.Guessed ? "estimated" : "mirrored",
        " from the cell centres.");
  }
  const auto isSource = [name = source](const GridFile& grid)
  { return FileNameOf(grid.Path) == name; };
  if (!line.Flat && !evidence.Grids.empty() &&
    std::none_of(evidence.Grids.begin(), evidence.Grids.end(), isSource))
  {
    mesh.Origins.Assumed.Add(
      evidence.Grids[0].Path, " does not fit the cell centres, and is ignored.");
  }
}

void PlaceBlocks(const Headers& headers, Mesh& mesh)
{
  for (const Header& header : headers)
  {
    Box block;
    for (int axis = 0; axis < 3; ++axis)
    {
      const MeshAxis& line = mesh.Axes[axis];
      const Values& own = header.Centres[axis];
      block.Begin[axis] = Nearest(line.Centres, own[line.Ghosts]);
      block.End[axis] = block.Begin[axis] + Length(own) - 2 * line.Ghosts;
      if (Nearest(line.Centres, own[own.size() - 1 - line.Ghosts]) + 1 != block.End[axis])
      {
        Fail(header.Path, ": its ", AxisName(axis),
          " coordinates do not line up with those of the other subdomains.");
      }
    }
    for (std::size_t other = 0; other < mesh.Blocks.size(); ++other)
    {
      if (!mesh.Blocks[other].Intersect(block).Empty())
      {
        Fail(header.Path, ": overlaps ", headers[other].Path,
          " beyond their ghosts. They are not subdomains of one run with global coordinates.");
      }
    }
    mesh.Blocks.push_back(block);
  }
}
}

Mesh Mesh::Assemble(const std::vector<Header>& headers, const std::array<AxisEvidence, 3>& evidence)
{
  Mesh mesh;
  for (int axis = 0; axis < 3; ++axis)
  {
    mesh.Axes[axis].Flat = std::all_of(headers.begin(), headers.end(),
      [&](const Header& header) { return header.Stored[axis] == 1; });
  }
  DecideGhosts(headers, evidence, mesh);
  for (int axis = 0; axis < 3; ++axis)
  {
    BuildAxis(headers, axis, evidence[axis], mesh);
    if (Length(mesh.Axes[axis].Centres) > MostCellsOnAnAxis)
    {
      Fail(headers[0].Path, ": the grid has more than ", MostCellsOnAnAxis, " cells in ",
        AxisName(axis), ".");
    }
  }
  PlaceBlocks(headers, mesh);
  return mesh;
}

Box Mesh::Cells() const
{
  return { {},
    { Length(this->Axes[0].Centres), Length(this->Axes[1].Centres),
      Length(this->Axes[2].Centres) } };
}

Index Mesh::UncoveredCells() const
{
  Index count = this->Cells().Count();
  for (const Box& block : this->Blocks)
  {
    count -= block.Count();
  }
  return count;
}

Box Mesh::Stored(std::size_t block) const
{
  Box stored = this->Blocks[block];
  for (int axis = 0; axis < 3; ++axis)
  {
    stored.Begin[axis] -= this->Axes[axis].Ghosts;
    stored.End[axis] += this->Axes[axis].Ghosts;
  }
  return stored;
}

Index Mesh::BlockAt(const Index3& cell) const
{
  const auto found = std::find_if(this->Blocks.begin(), this->Blocks.end(),
    [&](const Box& block) { return block.Contains(cell); });
  return found == this->Blocks.end() ? -1 : found - this->Blocks.begin();
}
}
