#include "Filters/Walls/WallReference.h"

#include "Common/Core/Positions.h"
#include "Filters/Checks/MeanShear.h"
#include "Filters/Derivatives/Basis.h"
#include "Filters/Grid/Curve.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Walls/Stations.h"

#include <iomanip>

namespace wallflow
{
namespace
{
/// Error that matters: a wall whose speed changes by this share of u_tau has a stress of 1e-6.
constexpr double LeastSwing = 1e-3;
/// Judgement: halves whose friction velocities differ by more than this share are two flows. One
/// snapshot of a small box differs by up to half as much. Fluxes go with the square.
constexpr double MostAsymmetry = 0.1;
/// Judgement: with more nodes, a one-sided polynomial amplifies the noise of a mean.
constexpr int MostNodes = 7;

/// The value of the walls that a half uses.
double OfHalf(const std::array<double, 2>& sides, double both, Half half)
{
  return half == Half::Lower || half == Half::Upper ? sides[half == Half::Upper ? 1 : 0] : both;
}

double OfHalf(const WallFlux& flux, Half half)
{
  return OfHalf(flux.OfSide, flux.Global, half);
}

std::array<double, 2> OfSides(const Gap& gap, double WallMean::*variable, double unit)
{
  return { unit * gap.Shear[0].*variable, unit * gap.Shear[1].*variable };
}

Friction FrictionOf(const Gap& gap, const WallMeans& shear, const FlowGrid& grid)
{
  Friction friction(gap.Shear, grid.Fluid, grid.Boundaries.FrictionVelocity);
  const std::vector<double> signs = shear.StreamSigns(grid);
  for (int side = 0; side < 2; ++side)
  {
    friction.Sign[side] = gap.Walls[side] ? signs[gap.Levels[side]] : 1;
  }
  return friction;
}

/// Whether the shear on the walls that a half uses is more than rounding.
bool HasShear(const Gap& gap, Half half)
{
  const auto on = [&](int side)
  { return !IsNoShear(gap.Shear[side].WholeSlope(), gap.Shear[side].AbsoluteSlope); };
  return (half != Half::Upper && on(0)) || (half != Half::Lower && on(1));
}

/// Whether a profile leaves the grid's lines.
bool FollowsNormal(const FlowGrid& grid, const WallSelection& selection)
{
  return grid.Plane && !grid.Plane->IsRectangular() && selection.Station;
}

WallMeans::Reach ReachOf(const FlowGrid& grid, const WallSelection& selection, bool sideWalls)
{
  // The drag on a part of a wavy wall is no scale for it.
  const bool isPart = grid.Plane && !grid.Axes[grid.Plane->AxisOf(0)].Periodic() &&
    !grid.Axes[grid.Plane->AxisOf(1)].Periodic();
  if (FollowsNormal(grid, selection) || (isPart && !grid.Plane->IsRectangular()))
  {
    return WallMeans::Reach::Planes;
  }
  return sideWalls ? WallMeans::Reach::All : WallMeans::Reach::Bodies;
}

void WarnOfAsymmetry(const WallFlux& flux, double most, const char* what, Messages& warnings)
{
  if (std::abs(flux.OfSide[0] - flux.OfSide[1]) > most * flux.Global)
  {
    warnings.Add("The two halves are folded although their ", what,
      " differ: ", std::setprecision(4), flux.OfSide[0], " and ", flux.OfSide[1],
      ". Set Half to Lower, Upper or Whole Gap.");
  }
}
}

WallReference::WallReference(
  const FlowGrid& grid, const Field& velocity, WallSelection selection, Messages& warnings)
  : Selection(std::move(selection))
  , Axes(FlowFrame::Find(grid, velocity))
  , Rows(MeanRows(grid, this->Axes.Normal))
  , Shear(this->Axes, ReachOf(grid, this->Selection, this->Selection.Span.empty()))
  , Heat(this->Axes, ReachOf(grid, this->Selection, false))
{
  const FlowFrame& frame = this->Axes;
  const StationRange stations = this->Selection.Station && !FollowsNormal(grid, this->Selection)
    ? SelectStations(
        StationsOnWall(grid, frame, 0), frame.Stream, *this->Selection.Station, warnings)
    : StationRange{ 0, grid.Axes[frame.Stream].Count(), {} };
  const StationRange span = SelectSpan(grid.Axes[frame.Span], this->Selection.Span);
  this->Position = stations.Position;
  this->Selected.Region = grid.Whole()
                            .With(frame.Stream, stations.Begin, stations.End)
                            .With(frame.Span, span.Begin, span.End);
  this->Selected.Kept[frame.Normal] = true;
  const auto isLocal = [&](int axis, const std::vector<double>& chosen)
  { return chosen.size() == 2 && !grid.Axes[axis].Homogeneous && grid.Axes[axis].Count() > 1; };
  this->Selected.Kept[frame.Stream] = this->Position.has_value() ||
    isLocal(frame.Stream, this->Selection.Station.value_or(std::vector<double>()));
  this->Selected.Kept[frame.Span] = isLocal(frame.Span, this->Selection.Span);
  if (FollowsNormal(grid, this->Selection))
  {
    this->SelectLine(grid, warnings);
  }
  grid.Fluid.RequireViscosity();
}

void WallReference::SelectLine(const FlowGrid& grid, Messages& warnings)
{
  const FlowFrame& frame = this->Axes;
  const std::vector<double>& station = *this->Selection.Station;
  if (frame.Stream == grid.StraightAxis)
  {
    Fail("The stream runs along ", AxisName(frame.Stream),
      ", the straight axis of the body-fitted grid, so a Station does not say where a profile "
      "starts. "
      "HomogeneousAverage gives the statistics over the whole cross-section, and WallUnits their "
      "y+. "
      "For profiles along the wall's normals, set FlowSetup's Streamwise to ",
      AxisName(frame.Span), ": then w is the stream.");
  }
  if (station.size() > 1)
  {
    Fail("Station takes one position on a body-fitted grid, since the normals of a curved wall "
         "differ.");
  }
  const Half part = this->Selection.Part;
  const int side =
    part == Half::Upper || (part != Half::Lower && grid.WallCell(frame.Normal, 0) < 0) ? 1 : 0;
  const Axis stream = StationsOnWall(grid, frame, side);
  const double middle = (stream.Faces.front() + stream.Faces.back()) / 2;
  if (station.empty())
  {
    warnings.Add("The grid is body-fitted, so the results are those along the wall's normal at ",
      AxisName(frame.Stream), " = ", middle, ". Set Station.");
  }
  this->Position = SelectStations(
    stream, frame.Stream, station.empty() ? std::vector{ middle } : station, warnings)
                     .Position;
  const NormalLine& line = this->Line.emplace(grid, frame, side, *this->Position);
  this->Rows = line.Rows;
  this->Selected.Region =
    this->Selected.Region.With(frame.Stream, line.Stations[0], line.Stations[1]);
  this->Selected.Kept[frame.Stream] = true;
}

std::optional<Turn> WallReference::OneFrame(const FlowGrid& grid) const
{
  if (this->Line)
  {
    return this->Line->Frame;
  }
  return grid.Plane->IsRectangular() ? std::optional(MeanFrame(grid, this->Axes.Normal))
                                     : std::nullopt;
}

void WallReference::Add(const FlowGrid& grid, const Field& velocity, const WallPressure& pressure,
  const Field& temperature)
{
  const WallMap walls(grid, this->Axes.Normal);
  if (!grid.Layout.AreParts)
  {
    walls.RequireWall();
  }
  const int stream = this->Axes.Stream;
  const Box region = this->Selected.Region.With(stream, 0, grid.Axes[stream].Count());
  const DerivativeMethod& method = this->Selection.Method;
  const Index row = this->Line ? grid.WallCell(this->Axes.Normal, this->Line->Side) : 0;
  const Index foot = this->Line ? this->Line->OnWall[0].first : 0;
  const Box judged = this->Line
    ? region.With(stream, foot, foot + 1).With(this->Axes.Normal, row, row + 1)
    : this->Selected.Region;
  this->Shear.Add(grid, velocity, VelocityOfWalls(grid), walls, region, method, judged, pressure);
  if (temperature)
  {
    this->Heat.Add(grid, temperature, TemperatureOfWalls(grid), walls, region, method, judged);
  }
}

void WallReference::Keep(const Ledger& ledger)
{
  const WallSelection& chosen = this->Selection;
  ledger.Same("streamwise axis", this->Axes.Stream);
  ledger.Same("Half", static_cast<int>(chosen.Part));
  ledger.Same("Station", chosen.Station.value_or(std::vector<double>()));
  ledger.Same("Span", chosen.Span);
  ledger.Same("Order", chosen.Method.Order);
  ledger.Same("Scheme", chosen.Method.Scheme);
  this->Shear.Keep(ledger["Shear"]);
  this->Heat.Keep(ledger["Heat"]);
}

StationWeights WallReference::Shares(const FlowGrid& grid) const
{
  if (this->Line)
  {
    return this->Line->OnWall;
  }
  const Axis stream = StationsOnWall(grid, this->Axes, 0);
  const Index begin = this->Selected.Region.Begin[this->Axes.Stream];
  if (!this->Position || this->Selected.Region.Size(this->Axes.Stream) == 1)
  {
    return EveryStation(begin, this->Position ? begin + 1 : begin);
  }
  const auto wallsAt = [&](Index station) {
    return Gap(grid, this->Axes.Normal, this->Shear, { { station, 1.0 } }).Walls;
  };
  // Across the edge of a body there is nothing to interpolate; the nearer station serves.
  if (!(wallsAt(begin) == wallsAt(begin + 1)))
  {
    return { { stream.CellAt(*this->Position), 1.0 } };
  }
  const double share =
    (*this->Position - stream.Centres[begin]) / (stream.Centres[begin + 1] - stream.Centres[begin]);
  return { { begin, 1 - share }, { begin + 1, share } };
}

StationWeights WallReference::FaceWeights(const FlowGrid& grid, const StationWeights& shares) const
{
  const int stream = this->Axes.Stream;
  StationWeights weights = shares;
  for (auto& [station, weight] : weights)
  {
    Index3 cell{};
    cell[stream] = station;
    cell[this->Axes.Normal] = this->Line ? grid.WallCell(this->Axes.Normal, this->Line->Side) : 0;
    weight /= this->Line ? Metric(grid).FaceArea(cell, this->Axes.Normal, this->Line->Side)
                         : grid.Axes[stream].Width(station);
  }
  const Box& region = this->Selected.Region;
  return shares.empty() ? EveryStation(region.Begin[stream], region.End[stream]) : weights;
}

Gap WallReference::GapAt(const FlowGrid& grid, const StationWeights& shares) const
{
  Gap gap(grid, this->Axes.Normal, this->Shear, this->FaceWeights(grid, shares),
    grid.Boundaries.FrictionVelocity > 0 && !grid.Plane);
  if (grid.Plane)
  {
    this->Straighten(grid, gap);
  }
  return gap;
}

void WallReference::Straighten(const FlowGrid& grid, Gap& gap) const
{
  const int normal = this->Axes.Normal;
  gap.OuterLength *=
    (this->Line ? this->Line->Height : this->Rows.Extent()) / grid.Axes[normal].Extent();
  for (int side = 0; side < 2; ++side)
  {
    std::optional<WallLevel>& wall = gap.Walls[side];
    if (this->Line && side != this->Line->Side)
    {
      // The line meets that wall at another station, and askew.
      wall.reset();
      gap.Shear[side] = {};
      Index& end = side == 0 ? gap.First : gap.End;
      while (gap.First < gap.End && this->Line->OnRows[end - side].empty())
      {
        end += Inward(side);
      }
    }
    if (wall && this->Line && wall->OnBody)
    {
      Fail("At Station ", *this->Position,
        " the wall is that of a body, but on a body-fitted grid a "
        "profile starts from an end of the grid. Cut the body's rows off with Extract Subset, and "
        "set "
        "Walls in a FlowSetup after it.");
    }
    if (wall)
    {
      const bool onSample = grid.IsOnWall(normal, wall->Cell, side);
      gap.Crests[side] = wall->Position =
        onSample ? this->Rows.Centres[wall->Cell] : this->Rows.Faces[wall->Cell + side];
      wall->Velocity = this->Line
        ? this->Line->Frame.Inverse()(grid.Boundaries.Ends[normal][side].Velocity)
        : wall->Velocity;
    }
  }
}

Index WallReference::RowCount(const FlowGrid& grid) const
{
  const Gap gap = this->GapAt(grid, this->Shares(grid));
  return Length(Folding(gap, this->Rows, this->Selection.Part).Distances());
}

WallRows::WallRows(
  const WallReference& reference, const FlowGrid& grid, Messages& warnings, bool heatAlone)
  : Shares(reference.Shares(grid))
  , Between(
      [&]
      {
        const Gap gap = reference.GapAt(grid, this->Shares);
        if (!gap.HasWall())
        {
          reference.Shear.RequireShear();
          Fail("There is no wall at Station",
            reference.Position ? Concat(" ", *reference.Position) : "",
            ". Choose another, or describe the walls with FlowSetup.");
        }
        return gap;
      }())
  , Halves(this->Between, reference.Rows, reference.Selection.Part)
  , Shear(FrictionOf(this->Between, reference.Shear, grid))
  , HasUnits(
      !(reference.Selection.MayLackShear || (heatAlone && !reference.Heat.Levels().empty())) ||
      grid.Boundaries.FrictionVelocity > 0 || HasShear(this->Between, reference.Selection.Part))
  , FrictionVelocity(this->HasUnits ? OfHalf(this->Shear, reference.Selection.Part)
                                    : grid.Fluid.Viscosity / this->Between.OuterLength)
  , Viscosity(OfHalf(this->Shear.ViscosityOf, this->Shear.Viscosity, reference.Selection.Part))
  , Density(OfHalf(this->Shear.DensityOf, this->Shear.Density, reference.Selection.Part))
  , WallDensity(this->Shear.DensityOf)
  , WallViscosity(OfSides(this->Between, &WallMean::Viscosity, grid.Fluid.Viscosity))
  , WallEddyViscosity(OfSides(this->Between, &WallMean::EddyViscosity, grid.Fluid.Viscosity))
  , HasMeanFlow(this->HasUnits)
  , Reference(reference)
  , Normal(reference.Rows)
  , Singles(this->HasUnits ? this->Shear.Values(this->Between.OuterLength)
                           : Results{ { "OuterLength", this->Between.OuterLength } })
{
  if (this->HasUnits)
  {
    this->CheckWalls(grid, warnings);
  }
  if (this->Between.Uneven)
  {
    const Index station = this->Shares.empty()
      ? reference.Selected.Region.Begin[reference.Axes.Stream]
      : this->Shares[0].first;
    const int side = this->Between.Walls[0] && reference.Selection.Part != Half::Upper ? 0 : 1;
    reference.Shear.WarnOfHeights(station,
      Concat("Distances and the shear are those of the wall with the largest area, at ",
        this->Between.Walls[side]->Position, "."),
      warnings);
  }
  if (!reference.Heat.Levels().empty())
  {
    this->MeasureHeat(grid, warnings);
  }
  if (!this->Shares.empty())
  {
    const std::vector<double> centres =
      StationsOnWall(grid, reference.Axes, reference.Line ? reference.Line->Side : 0).Centres;
    this->Singles.emplace_back(
      "Station", this->Shares.size() > 1 ? *reference.Position : centres[this->Shares[0].first]);
  }
}

void WallRows::CheckWalls(const FlowGrid& grid, Messages& warnings)
{
  const WallMeans& shear = this->Reference.Shear;
  const double given = grid.Boundaries.FrictionVelocity;
  const auto reversed = [&](int side)
  { return this->Shear.Sign[side] * this->Between.Shear[side].Slope < 0; };
  shear.CheckShear(grid, given, warnings, { reversed(0), reversed(1) });
  if (!(this->FrictionVelocity > 0))
  {
    Fail("The wall shear is 0 here, so there are no wall units. Choose another Station or Half. ",
      CausesOfNoShear);
  }
  if (given == 0)
  {
    shear.CheckDrag(grid, warnings);
  }
  this->HasMeanFlow =
    given > 0 || !this->Shares.empty() || shear.IsRough(grid) || !shear.CheckMeanShear(warnings);
  if (this->Halves.JoinsHalves() && this->HasMeanFlow)
  {
    WarnOfAsymmetry(this->Shear, MostAsymmetry, "friction velocities", warnings);
    this->MatchSpanwiseSigns(warnings);
  }
}

void WallRows::MatchSpanwiseSigns(Messages& warnings)
{
  const auto& [lower, upper] = this->Between.Shear;
  const int span = this->Reference.Axes.Span;
  const double sliding =
    this->Between.Walls[1]->Velocity[span] - this->Between.Walls[0]->Velocity[span];
  if (sliding == 0 && !lower.IsSkewed() && !upper.IsSkewed())
  {
    return;
  }
  this->UpperSpanSign = lower.SpanSlope * upper.SpanSlope < 0 || this->Between.OffWall ? -1 : 1;
  const double mean = (std::abs(lower.WholeSlope()) + std::abs(upper.WholeSlope())) / 2;
  if (std::abs(std::abs(lower.SpanSlope) - std::abs(upper.SpanSlope)) > MostAsymmetry * mean)
  {
    warnings.Add("The two halves are folded although their spanwise shears, along ", AxisName(span),
      ", differ. Set Half to Lower, Upper or Whole Gap.");
  }
}

void WallRows::MeasureHeat(const FlowGrid& grid, Messages& warnings)
{
  const WallMeans& heat = this->Reference.Heat;
  for (int side = 0; side < 2; ++side)
  {
    if (const Index level = this->Between.Levels[side]; this->Between.Walls[side])
    {
      const StationWeights stations = this->Reference.FaceWeights(grid, this->Shares);
      this->Temperature[side] = heat.Whole(grid, side, stations, heat.Of(level, stations));
      heat.CheckHeat(level, this->Temperature[side], warnings);
    }
  }
  for (Index level = 0; heat.IsRough(grid) && level < Length(heat.Levels()); ++level)
  {
    heat.CheckHeat(level, heat.OfLevel(level), warnings);
  }
  heat.CheckHeatFlux(grid, this->HasMeanFlow ? this->Shear.Global : 0, warnings);
  const WallFlux& flux = this->Heat.emplace(
    HeatFluxOf({ this->Temperature[0].Slope, this->Temperature[1].Slope }, grid.Fluid.Diffusivity));
  if (const Results values = this->Shear.Temperatures(flux, warnings); this->HasUnits)
  {
    this->Singles.insert(this->Singles.end(), values.begin(), values.end());
  }
  if (const double used = OfHalf(flux, this->Reference.Selection.Part); used > 0)
  {
    this->FrictionTemperature = used / this->FrictionVelocity;
  }
  else if (used == 0)
  {
    warnings.Add("No heat passes the wall, so the temperature has no wall units, and is NaN.");
  }
  if (this->Halves.JoinsHalves())
  {
    WarnOfAsymmetry(flux, 2 * MostAsymmetry, "walls' heat fluxes", warnings);
  }
}

double WallRows::SignOf(unsigned parity, int side) const
{
  return ((parity & OddInU) != 0 ? this->Shear.Sign[side] : 1) *
    ((parity & OddInV) != 0 ? Inward(side) : 1) *
    ((parity & OddInW) != 0 && side == 1 ? this->UpperSpanSign : 1) *
    ((parity & OddInT) != 0 && this->Heat ? this->Heat->Sign[side] : 1);
}

Profile WallRows::RowSums(const Profile& values, std::optional<Index> station) const
{
  const Bins& bins = this->Reference.Selected;
  const FlowFrame& frame = this->Reference.Axes;
  const Box gap = bins.All().With(frame.Normal, this->Between.First, this->Between.End);
  Profile sums(gap.Size(frame.Normal), 0.0);
  ForEachSample(station ? gap.With(frame.Stream, *station, *station + 1) : gap,
    [&](const Index3& at) { sums[at[frame.Normal] - this->Between.First] += values[bins.Of(at)]; });
  return sums;
}

std::map<Index, Profile> WallRows::SharesOnRows() const
{
  const Gap& gap = this->Between;
  std::map<Index, Profile> shares;
  for (Index row = gap.First; row < gap.End; ++row)
  {
    for (const auto& [station, share] :
      this->Reference.Line ? this->Reference.Line->OnRows[row] : this->Shares)
    {
      shares.try_emplace(station, gap.End - gap.First, 0.0).first->second[row - gap.First] += share;
    }
  }
  return shares;
}

Profile WallRows::Volumes(const Profile& weights) const
{
  Profile volumes = (this->Shares.empty() ? 1 : 0) * this->RowSums(weights, {});
  for (const auto& [station, share] : this->SharesOnRows())
  {
    volumes = volumes + share * this->RowSums(weights, station);
  }
  return volumes;
}

Profile WallRows::Lengths(const Profile& weights) const
{
  Profile lengths = this->Volumes(weights);
  for (Index row = 0; this->Reference.Line && row < Length(lengths); ++row)
  {
    lengths[row] = lengths[row] > 0 ? this->Normal.Width(this->Between.First + row) : 0;
  }
  return lengths;
}

Profile WallRows::OnRows(const Profile& values, const Profile& weights) const
{
  const Profile weighted = Combine(
    values, weights, [](double value, double weight) { return weight > 0 ? weight * value : 0; });
  const auto meanAt = [&](std::optional<Index> station)
  {
    return Combine(
      this->RowSums(weighted, station), this->RowSums(weights, station), std::divides<>());
  };
  Profile rows =
    this->Shares.empty() ? meanAt({}) : Profile(this->Between.End - this->Between.First);
  for (const auto& [station, shares] : this->SharesOnRows())
  {
    rows = rows +
      Combine(shares, meanAt(station),
        [](double share, double mean) { return share != 0 ? share * mean : 0; });
  }
  return rows;
}

Profile WallRows::Fold(
  const Profile& rows, unsigned parity, const std::array<double, 2>& origin) const
{
  const auto seenFrom = [&](int side)
  {
    return Apply(rows,
      [sign = this->SignOf(parity, side), base = origin[side]](double value)
      { return sign * (value - base); });
  };
  return this->Halves.Apply({ seenFrom(0), seenFrom(1) });
}

Profile WallRows::Derivative(
  const Profile& rows, int order, const std::array<double, 2>& onWalls) const
{
  const Gap& gap = this->Between;
  const Axis& normal = this->Normal;
  const DerivativeMethod& method = this->Reference.Selection.Method;
  if (const auto points = ChebyshevPoints::Of(normal, method); points &&
      Length(rows) == points->Count && !gap.Uneven &&
      std::all_of(rows.begin(), rows.end(), [](double value) { return std::isfinite(value); }))
  {
    return order == 1 ? points->Slopes(rows) : points->Slopes(points->Slopes(rows));
  }
  Curve curve{ {}, {}, std::max(std::min(method.Order + 3, MostNodes), method.Order + 1) };
  // The stresses do not vanish on a wall that oscillates, so the samples alone count there.
  const bool steady = !(this->Reference.Shear.Swing() > LeastSwing * this->FrictionVelocity);
  const auto addWall = [&](int side, Index row)
  {
    const auto& wall = gap.Walls[side];
    if (wall && steady && !gap.OffWall &&
      !SamePosition(wall->Position, normal.Centres[row], normal.Width(row), normal.Rounding))
    {
      curve.Append(wall->Position, onWalls[side]);
    }
  };
  addWall(0, gap.First);
  for (Index row = gap.First; row < gap.End; ++row)
  {
    curve.Append(normal.Centres[row], rows[row - gap.First]);
  }
  addWall(1, gap.End - 1);
  return Apply(Profile(normal.Centres.begin() + gap.First, normal.Centres.begin() + gap.End),
    [&](double position) { return curve.At(position, order); });
}
}
