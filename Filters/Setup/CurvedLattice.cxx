#include "Filters/Setup/CurvedLattice.h"

#include "Common/Core/Error.h"

#include <iomanip>

namespace wallflow
{
namespace
{
/// The faces of a hexahedron, each followed by the one opposite, corner for corner.
constexpr std::array<std::array<int, 8>, 3> FacePairs{ { { 0, 1, 2, 3, 4, 5, 6, 7 },
  { 0, 1, 5, 4, 3, 2, 6, 7 }, { 0, 3, 7, 4, 1, 2, 6, 5 } } };
/// The corners of a cell of the lattice, and the steps across the edges that follow them.
constexpr std::array<Index2, 4> CornerSteps{ { { 0, 0 }, { 1, 0 }, { 1, 1 }, { 0, 1 } } };
constexpr std::array<Index2, 4> EdgeSteps{ { { 0, -1 }, { 1, 0 }, { 0, 1 }, { -1, 0 } } };
/// A direction along which no mesh has its lines, so that few places share a coordinate.
constexpr Point2 Oblique{ 0.8191725133961645, 0.5735471151 };
/// Just above the first axis, so that one of the two cells beside it lies furthest.
constexpr Point2 TowardsCut{ 1, 1e-3 };
/// Rounding bound: an edge below this share of a cell's longest has collapsed, as on a polar axis.
constexpr double CollapsedEdge = 1e-7;
/// Geometry: the mean direction of lines that turn by more than 217 degrees has less than this
/// size.
constexpr double LeastMeanDirection = 0.5;
/// Judgement: a lattice with this many nodes for each cell is a thin staircase, and no grid.
constexpr Index MostNodesOfCell = 1000;

Index2 operator+(const Index2& a, const Index2& b)
{
  return { a[0] + b[0], a[1] + b[1] };
}
}

void FailAsNoLattice(const Vector3& place, const std::string& cause)
{
  Fail("The input's mesh is not Cartesian, and no body-fitted lattice: the cell at (",
    std::setprecision(6), place[0], ", ", place[1], ", ", place[2], ") ", cause, " ",
    WhatMeshesWork);
}

std::optional<Prism> Prism::Of(const Vector3* corners, Index count, int axis)
{
  for (int pair = 0; pair < (count == 8 ? 3 : 1); ++pair)
  {
    Prism cell{ {}, FacePairs[pair], {}, 0 };
    const auto lower = cell.Corners.begin();
    const auto upper = lower + 4;
    if (count == 4)
    {
      std::copy_n(lower, 4, upper);
    }
    if (corners[*lower][axis] > corners[*upper][axis])
    {
      std::swap_ranges(lower, upper, upper);
    }
    const auto across = [&](int n) { return Across(axis, corners[cell.Corners[n]]); };
    if (Cross(across(2) - across(0), across(3) - across(1)) < 0)
    {
      std::reverse(lower, upper);
      std::reverse(upper, upper + 4);
    }
    cell.Base = { across(0), across(1), across(2), across(3) };
    cell.Ends = { corners[*lower][axis], corners[*upper][axis] };
    const double tolerance = cell.Tolerance();
    cell.EndTolerance = count == 4
      ? tolerance
      : MeshTolerance(cell.Ends[1] - cell.Ends[0], std::max(-cell.Ends[0], cell.Ends[1]));
    bool straight =
      cell.EndTolerance > 0 && Cross(cell.Base[2] - cell.Base[0], cell.Base[3] - cell.Base[1]) > 0;
    for (int n = 0; n < 8 && straight; ++n)
    {
      straight = std::abs(corners[cell.Corners[n]][axis] - cell.Ends[n / 4]) <= cell.EndTolerance &&
        Norm(across(n) - cell.Base[n % 4]) <= tolerance;
    }
    if (straight)
    {
      return cell;
    }
  }
  return {};
}

Point2 Prism::Centre() const
{
  return ((this->Base[0] + this->Base[2]) + (this->Base[1] + this->Base[3])) / 4.0;
}

double Prism::Tolerance() const
{
  std::array<double, 4> edges{};
  for (int n = 0; n < 4; ++n)
  {
    edges[n] = Norm(this->Base[(n + 1) % 4] - this->Base[n]);
  }
  const double longest = *std::max_element(edges.begin(), edges.end());
  double shortest = longest;
  for (const double edge : edges)
  {
    shortest = edge > CollapsedEdge * longest ? std::min(shortest, edge) : shortest;
  }
  return MeshTolerance(shortest, Norm(this->Base[0]));
}

PlaceFinder::PlaceFinder(std::vector<Point2> places)
  : Places(std::move(places))
{
  for (Index n = 0; n < Length(this->Places); ++n)
  {
    this->Sorted.emplace_back(Dot(this->Places[n], Oblique), n);
  }
  std::sort(this->Sorted.begin(), this->Sorted.end());
}

Index PlaceFinder::Find(const Point2& place, double tolerance) const
{
  const double key = Dot(place, Oblique);
  Index found = -1;
  for (auto next = std::lower_bound(
         this->Sorted.begin(), this->Sorted.end(), std::pair(key - tolerance, Index{ 0 }));
       next != this->Sorted.end() && next->first <= key + tolerance; ++next)
  {
    if ((found < 0 || next->second < found) &&
      Norm(this->Places[next->second] - place) <= tolerance)
    {
      found = next->second;
    }
  }
  return found;
}

CurvedLattice::CurvedLattice(int straight, std::vector<double> levels, std::vector<Prism> layer)
  : Levels(std::move(levels))
{
  this->Plane.Straight = straight;
  // In an order that does not depend on the ranks, and without the copies that blocks may hold.
  std::stable_sort(layer.begin(), layer.end(),
    [](const Prism& a, const Prism& b)
    { return Dot(a.Centre(), TowardsCut) > Dot(b.Centre(), TowardsCut); });
  const auto finderOf = [](const std::vector<Prism>& cells)
  {
    std::vector<Point2> centres(cells.size());
    std::transform(cells.begin(), cells.end(), centres.begin(), std::mem_fn(&Prism::Centre));
    return PlaceFinder(std::move(centres));
  };
  const PlaceFinder all = finderOf(layer);
  for (Index n = 0; n < Length(layer); ++n)
  {
    if (all.Find(layer[n].Centre(), layer[n].Tolerance()) == n)
    {
      this->Cells.push_back(layer[n]);
    }
  }
  this->Centres = finderOf(this->Cells);
  this->JoinCorners();
  const bool closed = this->Walk(0, 0) != Index2{};
  const Index2 round = this->Walk(0, this->ChooseTurns(closed));
  for (Step& step : this->Steps)
  {
    for (int index = 0; index < 2; ++index)
    {
      step.At[index] = round[index] > 0
        ? (step.At[index] % round[index] + round[index]) % round[index]
        : step.At[index];
    }
  }
  this->CollectNodes();
  this->Found = this->Plane.FindShape();
  this->CornerIds = {};
  this->Neighbours = {};
}

void CurvedLattice::FailAt(const Point2& place, const std::string& cause) const
{
  const double along = (this->Levels[0] + this->Levels[this->Levels.size() > 1 ? 1 : 0]) / 2;
  FailAsNoLattice(InSpace(this->Plane.Straight, place, along), cause);
}

void CurvedLattice::JoinCorners()
{
  std::vector<Point2> corners;
  for (const Prism& cell : this->Cells)
  {
    corners.insert(corners.end(), cell.Base.begin(), cell.Base.end());
  }
  const PlaceFinder finder(corners);
  std::vector<std::array<Index, 3>> edges; // from, to, and which
  this->CornerIds.resize(this->Cells.size());
  for (Index n = 0; n < Length(this->Cells); ++n)
  {
    std::array<Index, 4>& ids = this->CornerIds[n];
    for (int c = 0; c < 4; ++c)
    {
      const Index first = finder.Find(corners[4 * n + c], this->Cells[n].Tolerance());
      ids[c] = first < 4 * n + c ? this->CornerIds[first / 4][first % 4] : first;
    }
    for (int c = 0; c < 4; ++c)
    {
      edges.push_back({ ids[c], ids[(c + 1) % 4], 4 * n + c });
    }
  }
  std::sort(edges.begin(), edges.end());
  this->Neighbours.resize(this->Cells.size());
  for (const auto& [from, to, edge] : edges)
  {
    const auto back = std::lower_bound(edges.begin(), edges.end(), std::array{ to, from, Index{} });
    const bool shared = from != to && back != edges.end() && (*back)[0] == to && (*back)[1] == from;
    this->Neighbours[edge / 4][edge % 4] = shared ? (*back)[2] : -1;
  }
}

Index2 CurvedLattice::Walk(Index seed, int turns)
{
  this->Steps.assign(this->Cells.size(), {});
  this->Steps[seed] = { {}, turns };
  Index2 round{};
  std::vector<Index> queue{ seed };
  for (Index next = 0; next < Length(queue); ++next)
  {
    const Step from = this->Steps[queue[next]];
    for (int side = 0; side < 4; ++side)
    {
      const Index edge = this->Neighbours[queue[next]][(from.Turns + side) % 4];
      if (edge < 0)
      {
        continue;
      }
      const Step to{ from.At + EdgeSteps[side], static_cast<int>((edge % 4 + 6 - side) % 4) };
      Step& known = this->Steps[edge / 4];
      if (known.Turns < 0)
      {
        known = to;
        queue.push_back(edge / 4);
      }
      const Index2 miss{ std::abs(known.At[0] - to.At[0]), std::abs(known.At[1] - to.At[1]) };
      round = round == Index2{} && miss[0] * miss[1] == 0 ? miss : round;
      if (known.Turns != to.Turns || (miss != Index2{} && miss != round))
      {
        this->FailAt(this->Cells[edge / 4].Centre(),
          "lies where rows of cells run into each other, as beside a corner that three or five "
          "blocks share. For the mesh of a round pipe, set Geometry to Pipe.");
      }
    }
  }
  for (Index n = 0; n < Length(this->Cells); ++n)
  {
    if (this->Steps[n].Turns < 0)
    {
      this->FailAt(this->Cells[n].Centre(),
        "is not joined to the others by whole faces. Extract Block chooses among blocks.");
    }
  }
  return round;
}

int CurvedLattice::ChooseTurns(bool closed) const
{
  // By edge of the lattice: the mean of its outward directions, and its length.
  std::array<Point2, 4> directions{};
  std::array<double, 4> lengths{};
  for (Index n = 0; n < Length(this->Cells); ++n)
  {
    const auto corner = [&](int c) { return this->Cells[n].Base[(this->Steps[n].Turns + c) % 4]; };
    for (int side = 0; side < 4; ++side)
    {
      const Point2 outwards = corner(side) + corner(side + 1) - corner(side + 2) - corner(side + 3);
      directions[side] += outwards / (Norm(outwards) * static_cast<double>(this->Cells.size()));
      lengths[side] += Norm(corner(side + 1) - corner(side));
    }
  }
  const bool goesRound =
    closed || std::max(Norm(directions[0]), Norm(directions[1])) < LeastMeanDirection;
  const auto merit = [&](int turns)
  {
    const int first = (turns + 1) % 4;
    return goesRound ? lengths[first] - lengths[(first + 2) % 4]
                     : directions[first].real() + directions[(first + 1) % 4].imag();
  };
  int best = 0;
  for (int turns = 1; turns < 4; ++turns)
  {
    best = merit(turns) > merit(best) ? turns : best;
  }
  return best;
}

void CurvedLattice::CollectNodes()
{
  Index2 lowest = this->Steps[0].At;
  Index2 highest = lowest;
  for (const Step& step : this->Steps)
  {
    lowest = { std::min(lowest[0], step.At[0]), std::min(lowest[1], step.At[1]) };
    highest = { std::max(highest[0], step.At[0]), std::max(highest[1], step.At[1]) };
  }
  PlaneNodes& plane = this->Plane;
  plane.Size = { highest[0] - lowest[0] + 2, highest[1] - lowest[1] + 2 };
  if (plane.Size[0] * plane.Size[1] > MostNodesOfCell * Length(this->Cells))
  {
    this->FailAt(this->Cells[0].Centre(), "belongs to a lattice of which nearly all is absent.");
  }
  plane.Points.resize(plane.Size[0] * plane.Size[1]);
  std::vector<Index> ids(plane.Points.size(), -1);
  for (Index n = 0; n < Length(this->Cells); ++n)
  {
    Step& step = this->Steps[n];
    step.At = step.At + Index2{ -lowest[0], -lowest[1] };
    for (int c = 0; c < 4; ++c)
    {
      Point2& node = plane.At(step.At + CornerSteps[c]);
      Index& id = ids[&node - plane.Points.data()];
      if (id >= 0 && id != this->CornerIds[n][(step.Turns + c) % 4])
      {
        this->FailAt(this->Cells[n].Centre(), "does not share the corners of the cells beside it.");
      }
      id = this->CornerIds[n][(step.Turns + c) % 4];
      node = this->Cells[id / 4].Base[id % 4];
    }
  }
  std::vector<bool> known(ids.size());
  std::transform(ids.begin(), ids.end(), known.begin(), [](Index id) { return id >= 0; });
  this->MakeUpNodes(std::move(known));
}

void CurvedLattice::MakeUpNodes(std::vector<bool> known)
{
  // Three corners of a cell give the fourth of a parallelogram. Sweeps go in all four directions.
  PlaneNodes& plane = this->Plane;
  const auto offset = [&](Index i, Index j) { return i + plane.Size[0] * j; };
  for (int sweep = 0; std::find(known.begin(), known.end(), false) != known.end(); ++sweep)
  {
    const Index di = sweep % 2 == 0 ? 1 : -1;
    const Index dj = sweep / 2 % 2 == 0 ? 1 : -1;
    for (Index j = dj > 0 ? 1 : plane.Size[1] - 2; j >= 0 && j < plane.Size[1]; j += dj)
    {
      for (Index i = di > 0 ? 1 : plane.Size[0] - 2; i >= 0 && i < plane.Size[0]; i += di)
      {
        if (!known[offset(i, j)] && known[offset(i - di, j)] && known[offset(i, j - dj)] &&
          known[offset(i - di, j - dj)])
        {
          plane.At({ i, j }) =
            plane.At({ i - di, j }) + plane.At({ i, j - dj }) - plane.At({ i - di, j - dj });
          known[offset(i, j)] = true;
        }
      }
    }
  }
}

Box CurvedLattice::Points() const
{
  const std::array<int, 2> axes = AxesAcross(this->Plane.Straight);
  return Box()
    .With(axes[0], 0, this->Plane.Size[0])
    .With(axes[1], 0, this->Plane.Size[1])
    .With(this->Plane.Straight, 0, Length(this->Levels));
}

Vector3 CurvedLattice::Place(const Index3& node) const
{
  const int straight = this->Plane.Straight;
  const std::array<int, 2> axes = AxesAcross(straight);
  return InSpace(
    straight, this->Plane.At({ node[axes[0]], node[axes[1]] }), this->Levels[node[straight]]);
}

Index CurvedLattice::Find(const Prism& cell) const
{
  const Index found = this->Centres.Find(cell.Centre(), cell.Tolerance());
  if (found < 0)
  {
    FailAsNoLattice(InSpace(this->Plane.Straight, cell.Centre(), (cell.Ends[0] + cell.Ends[1]) / 2),
      Concat(
        "has no cell like it at ", AxisName(this->Plane.Straight), " = ", this->Levels[0], "."));
  }
  return found;
}

Index3 CurvedLattice::CellOf(const Prism& cell) const
{
  const int straight = this->Plane.Straight;
  const std::vector<double>& levels = this->Levels;
  const double middle = (cell.Ends[0] + cell.Ends[1]) / 2;
  const Index above = std::upper_bound(levels.begin(), levels.end(), middle) - levels.begin();
  const Index level = std::clamp<Index>(above - 1, 0, std::max<Index>(0, Length(levels) - 2));
  const Index next = std::min(level + 1, Length(levels) - 1);
  if (std::abs(cell.Ends[0] - levels[level]) + std::abs(cell.Ends[1] - levels[next]) >
    8 * cell.EndTolerance)
  {
    FailAsNoLattice(InSpace(straight, cell.Centre(), middle),
      Concat("does not end along ", AxisName(straight), " where the other cells do."));
  }
  const Index2& at = this->Steps[this->Find(cell)].At;
  Index3 place{ level, level, level };
  place[AxesAcross(straight)[0]] = at[0];
  place[AxesAcross(straight)[1]] = at[1];
  return place;
}

std::array<Index3, 8> CurvedLattice::NodesOf(const Prism& cell) const
{
  const int straight = this->Plane.Straight;
  const std::array<int, 2> axes = AxesAcross(straight);
  const Index3 at = this->CellOf(cell);
  // All four corners decide together, since two of them may coincide.
  std::array<double, 4> misses{};
  for (int n = 0; n < 16; ++n)
  {
    misses[n / 4] += std::norm(cell.Base[(n / 4 + n) % 4] -
      this->Plane.At(Index2{ at[axes[0]], at[axes[1]] } + CornerSteps[n % 4]));
  }
  const Index turns = std::min_element(misses.begin(), misses.end()) - misses.begin();
  std::array<Index3, 8> nodes{};
  for (int n = 0; n < 8; ++n)
  {
    Index3& node = nodes[n / 4 * 4 + (turns + n) % 4] = at;
    node[axes[0]] += CornerSteps[n % 4][0];
    node[axes[1]] += CornerSteps[n % 4][1];
    node[straight] += this->Levels.size() > 1 ? n / 4 : 0;
  }
  return nodes;
}
}
