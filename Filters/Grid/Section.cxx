#include "Filters/Grid/Section.h"

#include "Common/Core/Error.h"
#include "Common/Core/Positions.h"
#include "Common/Core/Stencil.h"
#include "Filters/Grid/Seam.h"

namespace wallflow
{
namespace
{
/// The nodes of the polynomials that give a corner and a tangent.
constexpr int CornerNodes = 4;
constexpr int TangentNodes = 5;
/// Judgements: the share of a step by which the lines of a periodic grid may miss their next
/// period, if its first nodes are stored again, and if they are extrapolated.
constexpr double MostStoredMiss = 0.01;
constexpr double MostExtrapolatedMiss = 0.25;
/// Judgement: an extrapolation is off by less than this many times its last term.
constexpr double ExtrapolationSafety = 3;

/// A polynomial through consecutive samples of an axis.
struct Polynomial
{
  Polynomial(const Axis& axis, Index first, int nodes, double position, int derivative)
    : Count(axis.Periodic() ? nodes : static_cast<int>(std::min<Index>(nodes, axis.Count())))
    , First(axis.Periodic() ? first : std::clamp<Index>(first, 0, axis.Count() - this->Count))
  {
    StencilWeights places{};
    for (int n = 0; n < this->Count; ++n)
    {
      places[n] = axis.Position(this->First + n) - position;
    }
    this->Weights = PolynomialWeights(places.data(), this->Count, 0, derivative);
  }

  template <typename At>
  Point2 Of(const At& at) const
  {
    Point2 sum;
    for (int n = 0; n < this->Count; ++n)
    {
      sum += this->Weights[n] * at(this->First + n);
    }
    return sum;
  }

  int Count;
  Index First;
  StencilWeights Weights{};
};

Index2 With(Index2 at, int index, Index value)
{
  at[index] = value;
  return at;
}

double Median(std::vector<double> values)
{
  std::nth_element(values.begin(), values.begin() + Length(values) / 2, values.end());
  return values[values.size() / 2];
}
}

Section::Section(const PlaneNodes& nodes, bool onCells, const std::array<Axis, 3>& axes)
  : StraightAxis(nodes.Straight)
  , Axes(AxesAcross(nodes.Straight))
  , Lines{ axes[this->Axes[0]], axes[this->Axes[1]] }
  , OnCells(onCells)
{
  const Index2 cells{ this->Lines[0].Count(), this->Lines[1].Count() };
  for (int index = 0; index < 2; ++index)
  {
    this->Shifts[index] = this->Lines[index].Periodic() ? this->FindShift(nodes, index) : Point2();
  }
  (onCells ? this->Corners : this->Centres) = nodes;
  if (onCells)
  {
    this->Centres = { nodes.Straight, cells, {} };
  }
  else
  {
    this->InterpolateCorners();
  }
  this->Areas.reserve(cells[0] * cells[1]);
  for (Index j = 0; j < cells[1]; ++j)
  {
    for (Index i = 0; i < cells[0]; ++i)
    {
      const std::array around{ this->Corner({ i, j }), this->Corner({ i + 1, j }),
        this->Corner({ i + 1, j + 1 }), this->Corner({ i, j + 1 }) };
      this->Areas.push_back(std::abs(Cross(around[2] - around[0], around[3] - around[1])) / 2);
      if (onCells)
      {
        this->Centres.Points.push_back(((around[0] + around[2]) + (around[1] + around[3])) / 4.0);
      }
    }
  }
  this->Rectangular = this->FindRectangular();
}

Point2 Section::FindShift(const PlaneNodes& nodes, int index) const
{
  const double period = this->Lines[index].Period;
  const bool stored = this->OnCells || this->Lines[index].RepeatsEnd;
  const Index last = nodes.Size[index] - 1;
  std::array<std::vector<double>, 2> parts;
  double doubt = 0;
  for (Index line = 0; line < nodes.Size[1 - index]; ++line)
  {
    const auto at = [&](Index n) { return nodes.On(index, n, line) - nodes.On(index, 0, line); };
    const Point2 shift = stored ? at(last) : GainOverPeriod(at, last + 1, SeamReach);
    parts[0].push_back(shift.real());
    parts[1].push_back(shift.imag());
    doubt = std::max(doubt,
      stored ? 0
             : ExtrapolationSafety *
          Norm(shift -
            GainOverPeriod(
              at, last + 1, static_cast<int>(std::min<Index>(SeamReach, (last + 1) / 2)) - 1)));
  }
  // Most grids repeat along an axis, or close on themselves.
  const auto settle = [&](int part)
  {
    const double value = Median(parts[part]);
    return std::abs(value) <= doubt ? 0 : (std::abs(value - period) <= doubt ? period : value);
  };
  const Point2 shift(settle(0), settle(1));

  std::vector<double> misses;
  for (Index line = 0; line < nodes.Size[1 - index]; ++line)
  {
    misses.push_back(Norm(Point2(parts[0][line], parts[1][line]) - shift) /
      Norm(nodes.On(index, last, line) - nodes.On(index, last - 1, line)));
  }
  // Not every line, since those within a body were made up.
  if (Median(misses) > (stored ? MostStoredMiss : MostExtrapolatedMiss))
  {
    Fail("PeriodicAxes includes ", AxisName(this->Axes[index]),
      ", but the body-fitted grid has another shape at its end than at its start. Take that axis "
      "out of PeriodicAxes.");
  }
  return shift;
}

void Section::InterpolateCorners()
{
  PlaneNodes known = this->Centres;
  for (int index = 0; index < 2; ++index)
  {
    const Axis& axis = this->Lines[index];
    PlaneNodes next{ known.Straight, With(known.Size, index, axis.Count() + 1), {} };
    next.Points.resize(next.Size[0] * next.Size[1]);
    for (Index face = 0; face <= axis.Count(); ++face)
    {
      const Polynomial cubic(axis, face - CornerNodes / 2, CornerNodes, axis.Faces[face], 0);
      std::array<Index, CornerNodes> samples{};
      Point2 periods;
      for (int n = 0; n < cubic.Count; ++n)
      {
        samples[n] = axis.Wrap(cubic.First + n);
        const Index whole = (cubic.First + n - samples[n]) / axis.Distinct();
        periods += cubic.Weights[n] * static_cast<double>(whole) * this->Shifts[index];
      }
      for (Index line = 0; line < known.Size[1 - index]; ++line)
      {
        next.At(With({ line, line }, index, face)) = periods +
          cubic.Of([&](Index n) { return known.On(index, samples[n - cubic.First], line); });
      }
    }
    known = std::move(next);
  }
  this->Corners = std::move(known);
}

bool Section::FindRectangular() const
{
  const PlaneNodes& nodes = this->OnCells ? this->Corners : this->Centres;
  const Point2 origin = nodes.Points[0];
  const Point2 side = nodes.At({ nodes.Size[0] - 1, 0 }) - origin;
  const Point2 back = std::conj(side) / Norm(side);
  const double magnitude = Norm(origin) + Norm(nodes.Points.back());
  for (Index j = 0; j < nodes.Size[1]; ++j)
  {
    for (Index i = 0; i < nodes.Size[0]; ++i)
    {
      const Point2& node = nodes.At({ i, j });
      const auto tolerance = [&](const Index2& next)
      { return MeshTolerance(Norm(nodes.At(next) - node), magnitude); };
      if (!(std::abs(((node - nodes.At({ i, 0 })) * back).real()) <=
              tolerance({ i > 0 ? i - 1 : 1, j }) &&
            std::abs(((node - nodes.At({ 0, j })) * back).imag()) <=
              tolerance({ i, j > 0 ? j - 1 : 1 })))
      {
        return false;
      }
    }
  }
  return true;
}

Point2 Section::Centre(const Index2& at) const
{
  Index2 inside = at;
  Point2 periods;
  for (int index = 0; index < 2; ++index)
  {
    inside[index] = this->Lines[index].Wrap(at[index]);
    if (inside[index] != at[index])
    {
      const Index whole = (at[index] - inside[index]) / this->Lines[index].Distinct();
      periods += static_cast<double>(whole) * this->Shifts[index];
    }
  }
  return this->Centres.At(inside) + periods;
}

double Section::EdgeLength(Index2 cell, int index, int side) const
{
  cell[index] += side;
  return Norm(this->Corner(With(cell, 1 - index, cell[1 - index] + 1)) - this->Corner(cell));
}

Section::Edge Section::WallAt(const Index2& cell, int index, int side, bool onSample) const
{
  const int other = 1 - index;
  const Index2 start = With(cell, index, cell[index] + side);
  const Point2 end = this->Corner(With(start, other, cell[other] + 1));
  Point2 place = (this->Corner(start) + end) / 2.0;
  Point2 tangent = end - this->Corner(start);
  const auto along = [&](int n)
  { return [&, n](Index m) { return this->Centre(With(cell, n, m)); }; };
  if (onSample)
  {
    const Axis& axis = this->Lines[other];
    place = this->Centre(cell);
    tangent =
      Polynomial(axis, cell[other] - TangentNodes / 2, TangentNodes, axis.Centres[cell[other]], 1)
        .Of(along(other));
  }
  else if (!this->OnCells)
  {
    const Axis& axis = this->Lines[index];
    place =
      Polynomial(axis, start[index] - CornerNodes / 2, CornerNodes, axis.Faces[start[index]], 0)
        .Of(along(index));
  }
  return { place, Point2(0, index == 0 ? -1 : 1) * tangent / Norm(tangent) };
}

Turn Section::FrameOf(const Point2& normal, int index) const
{
  const Point2 first = index == 0 ? normal : Point2(normal.imag(), -normal.real());
  return { this->Axes[0], this->Axes[1], first.real(), first.imag() };
}

std::array<Point2, 3> Section::Map(const std::array<double, 2>& parameters) const
{
  // One cell has no second sample, but it has two faces.
  const bool byCorners = this->Lines[0].Count() < 2 || this->Lines[1].Count() < 2;
  Index2 first{};
  std::array<double, 2> steps{};
  std::array<double, 2> shares{};
  for (int index = 0; index < 2; ++index)
  {
    const Axis& axis = this->Lines[index];
    const Index cell = axis.CellAt(parameters[index]);
    const Index below = cell - (parameters[index] < axis.Centres[cell] ? 1 : 0);
    first[index] =
      byCorners ? cell : (axis.Periodic() ? below : std::clamp<Index>(below, 0, axis.Count() - 2));
    const double start = byCorners ? axis.Faces[cell] : axis.Position(first[index]);
    steps[index] = (byCorners ? axis.Faces[cell + 1] : axis.Position(first[index] + 1)) - start;
    shares[index] = (parameters[index] - start) / steps[index];
  }
  const auto at = [&](Index i, Index j)
  {
    const Index2 node{ first[0] + i, first[1] + j };
    return byCorners ? this->Corner(node) : this->Centre(node);
  };
  const Point2 origin = at(0, 0);
  const Point2 alongFirst = at(1, 0) - origin;
  const Point2 alongSecond = at(0, 1) - origin;
  const Point2 twist = at(1, 1) - origin - alongFirst - alongSecond;
  return { origin + shares[0] * alongFirst + shares[1] * (alongSecond + shares[0] * twist),
    (alongFirst + shares[1] * twist) / steps[0], (alongSecond + shares[0] * twist) / steps[1] };
}

bool Section::IsLike(const Section& other) const
{
  const std::vector<Point2>& mine = this->Centres.Points;
  const std::vector<Point2>& theirs = other.Centres.Points;
  const double size = std::max(Norm(mine.front()), Norm(mine.back()));
  return std::equal(mine.begin(), mine.end(), theirs.begin(), theirs.end(),
    [&](const Point2& a, const Point2& b) { return Norm(a - b) <= 2 * SingleRounding * size; });
}

Section Section::SeenIn(const Turn& frame) const
{
  Section seen = *this;
  const auto turn = [back = Point2(frame.Cos, -frame.Sin)](auto& points)
  { std::for_each(points.begin(), points.end(), [&](Point2& point) { point *= back; }); };
  turn(seen.Centres.Points);
  turn(seen.Corners.Points);
  turn(seen.Shifts);
  return seen;
}
}
