#include "Filters/Walls/WallMeans.h"

#include "Common/Core/Tiles.h"
#include "Filters/Checks/MeanShear.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Grid/Section.h"

#include <cmath>
#include <tuple>
#include <utility>

namespace wallflow
{
namespace
{
/// Error that matters: shear across the stream, up to this share, adds 0.06 % to u_tau. One
/// snapshot of a small box has some per cent by chance.
constexpr double LeastSkew = 0.05;
/// Judgement: on a wall with less than this share of the other's slope, such as an adiabatic one,
/// errors count beside that share.
constexpr double SlightWall = 0.25;
/// Judgement: under an eddy the shear is slight, and meshes are not made for it. Errors may be this
/// many times as large there.
constexpr double EddyAllowance = 3;
/// Judgement: solid side walls that are lower than this share of the gap are not a rectangle's.
constexpr double LeastSideHeight = 0.5;
/// Enough to keep the cores of a node busy, and few enough that their sums stay small.
constexpr Index MostTasks = 32;

/// The density and the viscosity are summed less 1, so that a plain fluid need not add the last.
constexpr std::array<double WallMean::*, 10> Variables{ &WallMean::Value, &WallMean::Slope,
  &WallMean::SpanSlope, &WallMean::AbsoluteSlope, &WallMean::Extrapolated, &WallMean::Density,
  &WallMean::Viscosity, &WallMean::EddyViscosity, &WallMean::Modelled, &WallMean::ByLaw };
constexpr int PlainVariables = 5;
}

bool WallMean::IsSkewed() const
{
  return std::abs(this->SpanSlope) >
    LeastSkew * std::max(std::abs(this->Slope), this->AbsoluteSlope);
}

double WallMean::WholeSlope() const
{
  return this->IsSkewed() ? std::copysign(std::hypot(this->Slope, this->SpanSlope), this->Slope)
                          : this->Slope;
}

StationWeights EveryStation(Index begin, Index end)
{
  StationWeights stations;
  for (Index station = begin; station < end; ++station)
  {
    stations.emplace_back(station, 1.0);
  }
  return stations;
}

void WallMeans::PlanFor(const std::vector<WallLevel>& levels, const FlowGrid& grid)
{
  if (this->Stations == 0)
  {
    this->AllLevels = levels;
    this->Stations = grid.Axes[this->Frame.Stream].Count();
    this->Faces = Accumulator(Length(this->AllLevels) * this->Stations, Variables.size());
    if (this->Counted != Reach::Planes)
    {
      this->Totals.PlanFor(grid);
    }
  }
  if (this->AllLevels != levels)
  {
    Fail("The walls change between time steps, so they cannot be averaged.");
  }
}

void WallMeans::BlendVelocities(const std::vector<WallLevel>& more, double share)
{
  for (std::size_t level = 0; level < more.size(); ++level)
  {
    for (int c = 0; c < 3; ++c)
    {
      double& mean = this->AllLevels[level].Velocity[c];
      const double change = more[level].Velocity[c] - mean;
      this->LargestSwing = std::max(this->LargestSwing, std::abs(change));
      mean += share * change;
    }
  }
}

void WallMeans::Keep(const Ledger& ledger)
{
  constexpr Index width = 7;
  std::vector<double> rows;
  for (const WallLevel& wall : this->AllLevels)
  {
    rows.insert(rows.end(),
      { static_cast<double>(wall.Cell), static_cast<double>(wall.Side), wall.OnBody ? 1.0 : 0.0,
        wall.Position, wall.Velocity[0], wall.Velocity[1], wall.Velocity[2] });
  }
  const std::vector<double>& saved = ledger.Carry("Levels", rows, width);
  std::vector<WallLevel> levels(saved.size() / width);
  const Index cells = ledger.Grid().Axes[this->Frame.Normal].Count();
  for (Index n = 0; n < Length(levels); ++n)
  {
    const double* row = &saved[n * width];
    levels[n].Cell = ledger.IndexFrom(row[0], cells);
    levels[n].Side = static_cast<int>(ledger.IndexFrom(row[1], 2));
    levels[n].OnBody = row[2] != 0;
    levels[n].Position = row[3];
    levels[n].Velocity = { row[4], row[5], row[6] };
  }
  if (!levels.empty())
  {
    if (this->Stations > 0 && levels != this->AllLevels)
    {
      Fail("has other walls");
    }
    this->PlanFor(levels, ledger.Grid());
  }
  ledger.Sum("Faces", this->Faces);
  const double before = this->Snapshots;
  ledger.Sum("Snapshots", this->Snapshots);
  if (this->Snapshots > before)
  {
    this->BlendVelocities(levels, 1 - before / this->Snapshots);
  }
  if (ledger.IsAdding() || this->LargestSwing > 0)
  {
    ledger.Most("Swing", this->LargestSwing);
  }
  ledger.Sum("NetShear", this->NetShear);
  this->Totals.Keep(ledger["Totals"]);
  this->Evidence.Keep(ledger["Evidence"]);
  this->Stream.Keep(ledger["Stream"]);
}

void WallMeans::EndSnapshot(const FlowGrid& grid)
{
  std::vector<WallLevel> levels;
  const auto isBelow = [](const WallLevel& a, const WallLevel& b)
  { return std::tie(a.Cell, a.Side) < std::tie(b.Cell, b.Side); };
  for (const auto& [own, sums] : this->Parts)
  {
    levels.insert(levels.end(), own.begin(), own.end());
  }
  std::sort(levels.begin(), levels.end(), isBelow);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  this->PlanFor(levels, grid);
  Accumulator faces = this->Faces.Emptied();
  for (auto& [own, sums] : std::exchange(this->Parts, {}))
  {
    faces.LeaveOut(sums.NonFinite());
    for (Index level = 0; level < Length(own); ++level)
    {
      const Index place =
        std::lower_bound(levels.begin(), levels.end(), own[level], isBelow) - levels.begin();
      for (Index term = 0; term < Length(faces.Terms()); ++term)
      {
        const double* from = sums.Sums(term) + level * this->Stations;
        double* to = faces.Sums(term) + place * this->Stations;
        std::transform(from, from + this->Stations, to, to, std::plus<>());
      }
    }
  }

  const std::array before{ this->OfSide(0), this->OfSide(1) };
  faces.Reweigh(grid.Weight);
  this->Faces.MergeRanks(std::move(faces), *grid.Ranks);
  this->Snapshots += static_cast<double>(grid.Weight);
  this->BlendVelocities(levels, static_cast<double>(grid.Weight) / this->Snapshots);
  for (int side = 0; side < 2; ++side)
  {
    const auto added = [&, now = this->OfSide(side)](double WallMean::*variable)
    {
      const auto force = [&](const WallMean& mean)
      { return mean.Area > 0 ? mean.Area * mean.Viscosity * mean.*variable : 0; };
      return force(now) - force(before[side]);
    };
    this->NetShear += std::hypot(added(&WallMean::Slope), added(&WallMean::SpanSlope));
  }
}

void WallMeans::Add(const FlowGrid& grid, const Field& field, const WallValues& given,
  const WallMap& walls, const Box& region, const DerivativeMethod& method,
  const std::optional<Box>& judged, const WallPressure& pressure)
{
  const FlowFrame& frame = this->Frame;
  const Index stations = grid.Axes[frame.Stream].Count();
  const WallStress stress(grid, field, given, walls.Finder(), method, pressure);
  const int along = field.Components == 3 ? frame.Stream : 0;
  const int across = field.Components == 3 ? frame.Span : 1;
  const Box box = grid.Owned().Intersect(region);
  const std::vector<Box> tiles = Tiles(box);
  const FacePicker picker(grid, judged.value_or(region));
  std::vector<std::vector<FacePicker::Picked>> picked(std::min(MostTasks, Length(tiles)));
  const auto addRun = [&](const WallRun& run, Accumulator& sums)
  {
    WallStresses gradients;
    Chunk areas;
    stress.Compute(run, gradients);
    const bool plain = stress.IsPlain();
    Metric(grid).FaceAreas(run.First.Cell, run.Count, frame.Normal, run.First.Side, areas.data());
    const Index bins = sums.BinCount();
    double* sum = sums.Sums(0) + walls.LevelOf(run.First) * stations;
    sum += run.First.Cell[frame.Stream];
    for (Index n = 0; n < run.Count; ++n, sum += frame.Stream == 0 ? 1 : 0)
    {
      const double viscosity = plain ? 1 : gradients.Viscosity[n] / grid.Fluid.Viscosity;
      const double main = viscosity * gradients.Slope[along][n];
      const std::array<double, 1 + PlainVariables> values{ 1, gradients.Value[along][n], main,
        viscosity * gradients.Slope[across][n], std::abs(main),
        gradients.Extrapolated ? 1.0 : 0.0 };
      if (!std::isfinite(main + values[3]))
      {
        sums.LeaveOut(1);
        continue;
      }
      for (Index term = 0; term < Length(values); ++term)
      {
        sum[term * bins] += areas[n] * values[term];
      }
      if (plain)
      {
        continue;
      }
      Index term = Length(values);
      for (const double value : { gradients.Density[n] - 1, viscosity - 1,
             gradients.EddyViscosity[n] / grid.Fluid.Viscosity,
             gradients.Model > WallModel::Eddy ? 1.0 : 0.0,
             gradients.Model == WallModel::Law ? 1.0 : 0.0 })
      {
        sum[term++ * bins] += areas[n] * value;
      }
    }
  };
  const bool judgesSides =
    this->Counted == Reach::All && field.Components == 3 && grid.Boundaries.HasWall(frame.Span);
  Accumulator faces(Length(walls.Levels()) * stations, Variables.size());
  faces.AddInParallel(Length(picked), box.Count(),
    [&](Index task, Accumulator& sums)
    {
      for (Index tile = task; tile < Length(tiles); tile += Length(picked))
      {
        for (const WallRun& run : walls.Finder().FindRuns(tiles[tile], frame.Normal))
        {
          addRun(run, sums);
          if (judged.value_or(region).Spans(frame.Normal, run.First.Cell[frame.Normal]) &&
            walls.Finder().CanBeJudged(run.First))
          {
            picker.Pick(run, picked[task]);
          }
        }
        for (const WallRun& run :
          judgesSides ? walls.Finder().FindRuns(tiles[tile], frame.Span) : std::vector<WallRun>())
        {
          if (!run.First.OnBody)
          {
            picker.Pick(run, picked[task]);
          }
        }
      }
    });
  this->Parts.emplace_back(walls.Levels(), std::move(faces));
  if (!grid.Ranks->PartsFollow())
  {
    this->EndSnapshot(grid);
  }

  std::vector<FacePicker::Picked> mine;
  for (const auto& part : picked)
  {
    mine.insert(mine.end(), part.begin(), part.end());
  }
  this->Evidence.Add(grid, stress.Slope(), mine);
  if (this->Counted != Reach::Planes)
  {
    this->Totals.PlanFor(grid);
    this->Totals.Add(grid, stress, walls.Finder());
  }
  if (field.Components == 3)
  {
    this->Stream.Add(grid, field, frame);
  }
}

WallMean WallMeans::Pool(const StationWeights& bins, Index offset) const
{
  WallMean mean{ 0, 0, 0, 0, 0, 0, 0, 0 };
  for (const auto& [bin, weight] : bins)
  {
    if (this->Faces.Weight(offset + bin) == 0)
    {
      continue;
    }
    mean.Area += weight * this->Faces.Weight(offset + bin);
    for (int variable = 0; variable < Length(Variables); ++variable)
    {
      mean.*Variables[variable] += weight * this->Faces.Total(offset + bin, variable);
    }
  }
  mean.Slope = std::abs(mean.Slope) > SlopeRounding * mean.AbsoluteSlope ? mean.Slope : 0;
  for (const auto variable : Variables)
  {
    mean.*variable /= mean.Area > 0 ? mean.Area : NotANumber;
  }
  mean.Density = mean.Area > 0 ? 1 + mean.Density : 1;
  mean.Viscosity = mean.Area > 0 ? 1 + mean.Viscosity : 1;
  mean.EddyViscosity = mean.Area > 0 ? mean.EddyViscosity : 0;
  for (double* slope : { &mean.Slope, &mean.SpanSlope, &mean.AbsoluteSlope })
  {
    *slope /= mean.Viscosity;
  }
  return mean;
}

WallMean WallMeans::Of(Index level, const StationWeights& stations) const
{
  return this->Pool(stations, level * this->Stations);
}

WallMean WallMeans::OfSide(int side) const
{
  StationWeights bins;
  for (Index level = 0; level < Length(this->AllLevels); ++level)
  {
    for (Index n = 0; this->AllLevels[level].Side == side && n < this->Stations; ++n)
    {
      bins.emplace_back(level * this->Stations + n, 1.0);
    }
  }
  return this->Pool(bins, 0);
}

double WallMeans::Divide(const FlowGrid& grid) const
{
  const std::vector<WallLevel>& levels = this->AllLevels;
  if (levels.empty() || levels.back().Side == 0 || levels.front().Side == 1)
  {
    return levels.empty() || levels.front().Side == 0 ? Infinity : -Infinity;
  }
  double widest = 0;
  double divide = grid.Axes[this->Frame.Normal].Faces.back();
  for (std::size_t n = 1; n < levels.size(); ++n)
  {
    const double width = levels[n].Position - levels[n - 1].Position;
    if (levels[n - 1].Side < levels[n].Side && width > widest * TieBreak)
    {
      widest = width;
      divide = levels[n].Position - width / 2;
    }
  }
  return divide;
}

WallMean WallMeans::Whole(
  const FlowGrid& grid, int side, const StationWeights& stations, WallMean plane) const
{
  // The walls of an annulus count by their areas.
  plane.Perimeter = this->Frame.Normal == grid.RadialAxis ? plane.Area : 0;
  const bool solidSides = this->Totals.HasSolidSides(grid);
  const bool bodies = this->IsRough(grid) || (solidSides && this->Counted == Reach::All);
  if (!(plane.Area > 0) || (!bodies && this->Counted != Reach::All))
  {
    return plane;
  }
  const StationWeights counted = bodies ? EveryStation(0, this->Stations) : stations;
  const WallForce sides = this->Totals.OnSideWalls(grid, side, counted);
  if (!bodies && sides.Area == 0)
  {
    return plane;
  }
  const double divide = this->Divide(grid);
  const WallForce main = bodies
    ? this->Totals.OnBodies(grid, side, divide, std::isinf(divide) ? 1 : 2)
    : WallForce{ plane.Area * plane.Viscosity * plane.Slope, 0, plane.Area };
  WallMean whole = plane;
  const double area = main.Area + sides.Area;
  whole.Perimeter = solidSides || sides.Area > 0 ? area : 0;
  // A lid is dragged against the walls beside it, and their stresses must not cancel.
  whole.Slope = std::copysign(std::abs(main.Along) + std::abs(sides.Along), main.Along) /
    (area * plane.Viscosity);
  whole.SpanSlope = whole.Perimeter > 0 ? 0 : main.Across / (area * plane.Viscosity);
  whole.AbsoluteSlope = std::max(plane.AbsoluteSlope, std::abs(whole.Slope));
  return whole;
}

std::array<double, 2> WallMeans::TypicalSlopes(const FlowGrid& grid) const
{
  const auto of = [&](int side)
  {
    return std::fmax(0,
      this->Whole(grid, side, EveryStation(0, this->Stations), this->OfSide(side)).AbsoluteSlope);
  };
  const double lower = of(0);
  const double upper = of(1);
  return { std::max(lower, SlightWall * upper), std::max(upper, SlightWall * lower) };
}

std::vector<double> WallMeans::StreamSigns(const FlowGrid& grid) const
{
  const std::array slopes{ this->OfSide(0).Slope, this->OfSide(1).Slope };
  std::array<int, 2> levels{};
  for (const WallLevel& wall : this->AllLevels)
  {
    ++levels[wall.Side];
  }
  std::vector<double> signs;
  for (const WallLevel& wall : this->AllLevels)
  {
    const double slope = slopes[wall.Side];
    const bool plane =
      grid.Axes[this->Frame.Stream].Homogeneous && levels[wall.Side] == 1 && std::abs(slope) > 0;
    const double flow = plane ? 0 : this->Stream.Direction(wall.Velocity[this->Frame.Stream]);
    signs.push_back(flow != 0 ? flow : (slope < 0 ? -1 : 1));
  }
  return signs;
}

void WallMeans::RequireShear() const
{
  if (!this->IsMeasured())
  {
    Fail("The wall shear cannot be measured: the grid has no finite velocity next to a wall normal "
         "to ",
      AxisName(this->Frame.Normal),
      ". Keep the wall in the subset or slice, or describe it with FlowSetup. For a window that "
      "starts off the wall, give FlowSetup the WallPositions and the FrictionVelocity.");
  }
}

void WallMeans::CheckShear(
  const FlowGrid& grid, double given, Messages& warnings, const std::array<bool, 2>& reversed) const
{
  const FlowFrame& frame = this->Frame;
  std::array<double, 2> typical = this->TypicalSlopes(grid);
  for (int side = 0; side < 2; ++side)
  {
    typical[side] *= reversed[side] ? EddyAllowance : 1;
  }
  const std::array sides{ this->OfSide(0), this->OfSide(1) };
  // A wall function needs no resolved slope, like a friction velocity that is given.
  double known = given;
  for (const WallMean& mean : sides)
  {
    if (given == 0 && mean.Modelled > 0)
    {
      known = std::max(known,
        std::sqrt(grid.Fluid.Viscosity * mean.Viscosity * mean.AbsoluteSlope / mean.Density));
    }
    if (given == 0 && mean.ByLaw > 0)
    {
      WarnOfWallLaw(warnings);
    }
  }
  Messages found;
  this->Evidence.Check(grid, { typical, known, false }, found);
  warnings.Append(found);
  if (given > 0 || !found.Empty())
  {
    return;
  }
  // Profiles over riblets need a Streamwise across them, and have the stream as w.
  if (frame.Span != grid.StraightAxis || grid.Boundaries.Streamwise != frame.Stream ||
    grid.Plane->IsRectangular())
  {
    for (const WallMean& mean : sides)
    {
      CheckShearDirection(mean.AbsoluteSlope, mean.SpanSlope, frame.Stream, frame.Span, warnings);
    }
  }
  Messages residual;
  if (this->AllLevels.size() == 2 && grid.Axes[frame.Stream].Homogeneous &&
    this->AllLevels[0].Velocity == this->AllLevels[1].Velocity && !this->CheckMeanShear(residual))
  {
    CheckNetFlow({ sides[0].Slope, sides[1].Slope },
      this->Stream.Direction(this->AllLevels[0].Velocity[frame.Stream]) != 0, warnings);
  }
  if (grid.Axes[frame.Normal].Count() < 2)
  {
    warnings.Add("The grid has one sample across the gap, so the wall shear is first order.");
  }
}

bool WallMeans::CheckMeanShear(Messages& warnings) const
{
  // A wall that oscillates has a shear of both signs too, but one sign at a time.
  double local = 0;
  for (const WallMean& mean : { this->OfSide(0), this->OfSide(1) })
  {
    local += mean.Area > 0 ? mean.Area * mean.Viscosity * mean.AbsoluteSlope : 0;
  }
  return CheckResidualShear(this->NetShear, local, warnings);
}

std::array<std::vector<WallStrip>, 2> WallMeans::StripsAt(Index station) const
{
  std::array<std::vector<WallStrip>, 2> strips;
  for (Index level = 0; level < Length(this->AllLevels); ++level)
  {
    if (const double area = this->Faces.Weight(level * this->Stations + station); area > 0)
    {
      strips[this->AllLevels[level].Side].push_back({ this->AllLevels[level].Position, area });
    }
  }
  return strips;
}

void WallMeans::WarnOfHeights(Index station, const std::string& taken, Messages& warnings) const
{
  wallflow::WarnOfHeights(this->StripsAt(station), taken, warnings);
}

void WallMeans::CheckDrag(const FlowGrid& grid, Messages& warnings) const
{
  this->Totals.CheckShares(warnings);
  if (!this->IsRough(grid))
  {
    return;
  }
  const bool closed = this->Totals.HasSolidSides(grid);
  const double height = this->AllLevels.back().Position - this->AllLevels.front().Position;
  const bool round = this->Totals.IsStraight(grid) &&
    (closed || !grid.Axes[this->Frame.Span].Homogeneous) && IsRound(this->StripsAt(0));
  if (round || (closed && this->Totals.HeightOfSolidSides(grid) < LeastSideHeight * height))
  {
    WarnOfCrossSection(round, warnings);
    return;
  }
  this->Totals.Check(grid, std::isinf(this->Divide(grid)) ? 1 : 2, warnings);
}

void WallMeans::CheckHeatFlux(const FlowGrid& grid, double friction, Messages& warnings) const
{
  const double thinner = std::cbrt(grid.Fluid.Viscosity / grid.Fluid.Diffusivity);
  this->Evidence.Check(grid, { this->TypicalSlopes(grid), thinner * friction, false }, warnings);
}

void WallMeans::CheckHeat(Index level, const WallMean& mean, Messages& warnings) const
{
  if (mean.Extrapolated > 0)
  {
    warnings.Add(this->AllLevels[level].OnBody
        ? "The temperature of a body is extrapolated from the fluid, since FlowSetup's "
          "WallTemperatures are those of the domain's walls."
        : "No sample lies on the wall, so its temperature is extrapolated from the fluid. Set "
          "WallTemperatures in FlowSetup, and if they are the same, EqualWallTemperatures too.");
  }
}
}
