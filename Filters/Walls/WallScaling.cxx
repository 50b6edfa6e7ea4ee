#include "Filters/Walls/WallScaling.h"

#include "Common/Core/Tiles.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Checks/MeanShear.h"
#include "Filters/Derivatives/Gradient.h"
#include "Filters/Grid/SamplesWithoutFlow.h"
#include "Filters/Walls/CurvedWalls.h"
#include "Filters/Walls/Gap.h"
#include "Filters/Walls/WallDistance.h"

#include <utility>

namespace wallflow
{
namespace
{
Scaling Resolve(Scaling scaling, bool homogeneous, double given)
{
  if (given > 0)
  {
    return Scaling::Global;
  }
  return scaling != Scaling::Automatic ? scaling : (homogeneous ? Scaling::Global : Scaling::Local);
}

/// target = source factors, or the factors themselves without a source.
void Multiply(
  const Field& source, const double* factors, Index first, Index count, const Field& target)
{
  Dispatch(target.Type,
    [&](auto real)
    {
      using Real = decltype(real);
      Real* results = target.Tuple<Real>(first);
      const Real* values = source ? source.Tuple<Real>(first) : nullptr;
      const Index total = count * target.Components;
      Vectorised(
        [=]
        {
          if (!values)
          {
            std::transform(factors, factors + total, results,
              [](double value) { return static_cast<Real>(value); });
            return;
          }
#pragma omp simd
          for (Index n = 0; n < total; ++n)
          {
            results[n] = static_cast<Real>(values[n] * factors[n]);
          }
        });
    });
}
}

/// What a chunk's samples are scaled by. Most chunks can use those of the one before.
struct WallScaling::RowUnits
{
  Chunk Friction;
  Chunk YPlus;
  Chunk PerLength;
  Chunk WallVelocity;
  Chunk SignedInverse;
  std::array<Index, ChunkLength> Source;    ///< the level and station that each unit came from
  std::vector<std::vector<double>> Factors; ///< by array, for each component of each sample
};

WallScaling::WallScaling(const FlowGrid& grid, const Field& velocity, const WallPressure& pressure,
  Scaling scaling, double given, Messages& warnings)
  : Grid(grid)
  , Velocity(velocity)
  , Frame(FlowFrame::Find(grid, velocity))
  , Walls(grid, this->Frame.Normal)
  , Mode(Resolve(scaling, grid.Axes[this->Frame.Stream].Homogeneous, given))
  , Shear(this->Frame, WallMeans::Reach::All)
  , Stations(grid.Axes[this->Frame.Stream].Count())
  , Overall(this->Measure(pressure, given, warnings), grid.Fluid, given)
{
  for (const WallMean& mean : this->Locals)
  {
    this->LargestSlope = std::fmax(this->LargestSlope, std::abs(mean.WholeSlope()));
  }
  if (!(this->Overall.Global > 0))
  {
    Fail("The mean wall shear is 0, so there is no friction velocity. Check the walls' velocities "
         "and Streamwise in FlowSetup. ",
      CausesOfNoShear);
  }
  if (given == 0)
  {
    if (!this->IsLocal() && !this->TakesBodies())
    {
      this->Shear.CheckMeanShear(warnings);
    }
    this->CheckShape(warnings);
  }
  this->FindFeet(warnings);
}

void WallScaling::FindFeet(Messages& warnings)
{
  const FlowGrid& grid = this->Grid;
  bool unmeasured = grid.Cylindrical && grid.Boundaries.HasWall(grid.AzimuthalAxis);
  for (int axis = 0; axis < 3 && grid.IsCurved() && grid.HasMask; ++axis)
  {
    if (axis != this->Frame.Normal && (grid.Cylindrical || axis == grid.StraightAxis))
    {
      const std::vector<WallRun> runs = this->Walls.Finder().FindRuns(grid.Owned(), axis);
      unmeasured = unmeasured ||
        std::any_of(runs.begin(), runs.end(), [](const WallRun& run) { return run.First.OnBody; });
    }
  }
  if (grid.IsCurved() && grid.Ranks->Any(unmeasured))
  {
    warnings.Add("On a curved grid, YPlus does not measure the distance to ",
      grid.Cylindrical
        ? "the flanks of bodies, nor to walls across the angle."
        : "the ends of bodies along the straight axis: it takes them to run through.");
  }
  if (grid.Plane)
  {
    this->Feet = WallOutline(grid, this->Walls.Finder(), this->Frame.Normal).FeetOfSamples();
  }
}

bool WallScaling::IsUniformAlongWall() const
{
  const FlowGrid& grid = this->Grid;
  return this->Walls.IsUniform() && !grid.Plane &&
    !(grid.Cylindrical &&
      (grid.Boundaries.HasWall(this->Frame.Stream) || grid.Boundaries.HasWall(this->Frame.Span)));
}

WallScaling::Foot WallScaling::FootOf(const Index3& at) const
{
  const FlowGrid& grid = this->Grid;
  const int stream = this->Frame.Stream;
  Foot foot{ -1, at[stream], NotANumber };
  if (!grid.Plane)
  {
    const double position = grid.Axes[this->Frame.Normal].Centres[at[this->Frame.Normal]];
    foot.Level = this->Walls.Nearest(at, position);
    foot.Distance =
      foot.Level >= 0 ? std::abs(position - this->Walls.Levels()[foot.Level].Position) : NotANumber;
  }
  else if (const WallOutline::Foot& near = this->Feet[grid.Plane->Offset(grid.Plane->Of(at))];
           near.Distance >= 0)
  {
    foot = { this->Walls.LevelOf(near.Face),
      stream == grid.StraightAxis ? at[stream] : near.Face.Cell[stream], near.Distance };
  }
  // On a Cartesian grid WriteDistanceAcross has these.
  for (int axis = 0; axis < 3 && grid.IsCurved(); ++axis)
  {
    const bool isLength = grid.Plane ? axis == grid.StraightAxis : axis != grid.AzimuthalAxis;
    for (const DomainEnd& end : grid.Boundaries.Ends[axis])
    {
      if (end.IsWall && isLength && axis != this->Frame.Normal)
      {
        foot.Distance =
          std::fmin(foot.Distance, std::abs(grid.Axes[axis].Centres[at[axis]] - end.Position));
      }
    }
  }
  return foot;
}

void WallScaling::WriteAlongWall(
  const Index3& start, Index count, const RowUnits& row, const Field& uPlus) const
{
  const FlowGrid& grid = this->Grid;
  const Section& section = *grid.Plane;
  const Index first = grid.Held().Offset(start);
  for (Index n = 0; n < count; ++n)
  {
    const WallOutline::Foot& foot =
      this->Feet[section.Offset(section.Of(start)) + n * section.RowStep()];
    const Vector3 wall =
      foot.Face.OnBody ? Vector3{} : grid.Boundaries.Ends[foot.Face.Axis][foot.Face.Side].Velocity;
    const auto relative = [&](int c) { return this->Velocity.Get(first + n, c) - wall[c]; };
    const Turn back = section.FrameOf(foot.Normal, section.IndexOf(this->Frame.Normal)).Inverse();
    uPlus.Set(first + n, 0,
      back({ relative(0), relative(1), relative(2) })[this->Frame.Stream] * row.SignedInverse[n]);
  }
}

void WallScaling::CheckShape(Messages& warnings) const
{
  const FlowGrid& grid = this->Grid;
  const bool periodic = grid.Axes[this->Frame.Stream].Homogeneous;
  // Steps along a developing flow have their own local units. Those across it have none.
  const Index middle = this->Stations / 2;
  const StationWeights stations =
    periodic ? EveryStation(0, this->Stations) : EveryStation(middle, middle + 1);
  if (Gap(grid, this->Frame.Normal, this->Shear, stations).Uneven)
  {
    this->Shear.WarnOfHeights(middle,
      Concat("The friction velocity is that of the viscous shear on the faces normal to ",
        AxisName(this->Frame.Normal), "."),
      warnings);
  }
  else if (this->IsLocal() && this->Shear.IsRough(grid))
  {
    warnings.Add("The wall is rough, and local units leave out the form drag and the shear on its "
                 "flanks. Set Scaling to Global or Nearest Wall.");
  }
  else
  {
    this->Shear.CheckDrag(grid, warnings);
  }
}

std::array<WallMean, 2> WallScaling::Measure(
  const WallPressure& pressure, double given, Messages& warnings)
{
  const FlowGrid& grid = this->Grid;
  this->Walls.RequireWall();
  grid.Fluid.RequireViscosity();
  this->Shear.Add(
    grid, this->Velocity, VelocityOfWalls(grid), this->Walls, grid.Whole(), {}, {}, pressure);
  if (given == 0)
  {
    this->Shear.RequireShear();
  }
  this->Shear.CheckShear(grid, given, warnings);
  this->Signs = this->Shear.StreamSigns(grid);
  const double divide = this->Shear.Divide(grid);
  for (const WallLevel& wall : this->Walls.Levels())
  {
    this->Halves.push_back(this->TakesBodies() ? (wall.Position < divide ? 0 : 1) : wall.Side);
  }
  if (!this->IsLocal())
  {
    return { this->SideOf(this->Shear, 0), this->SideOf(this->Shear, 1) };
  }
  // With local units, reversed flow must not cancel the shear elsewhere.
  std::array sides{ this->Shear.OfSide(0), this->Shear.OfSide(1) };
  std::array<double, 2> forces{};
  const bool rough = this->Shear.IsRough(grid);
  for (Index n = 0; n < Length(this->Walls.Levels()) * this->Stations; ++n)
  {
    const int side = this->Halves[n / this->Stations];
    const StationWeights station{ { n % this->Stations, 1.0 } };
    const WallMean plane = this->Shear.Of(n / this->Stations, station);
    const WallMean& mean =
      this->Locals.emplace_back(rough ? plane : this->Shear.Whole(grid, side, station, plane));
    forces[side] += mean.Area > 0 ? mean.Area * mean.Viscosity * std::abs(mean.WholeSlope()) : 0;
  }
  for (int side = 0; side < 2; ++side)
  {
    sides[side].Slope = forces[side] / (sides[side].Area * sides[side].Viscosity);
    sides[side].SpanSlope = 0;
  }
  return sides;
}

WallMean WallScaling::SideOf(const WallMeans& means, int side) const
{
  // Faces that look down from the bodies of an open channel are no upper wall.
  return std::count(this->Halves.begin(), this->Halves.end(), side) == 0
    ? WallMean()
    : means.Whole(this->Grid, side, EveryStation(0, this->Stations), means.OfSide(side));
}

Results WallScaling::Values() const
{
  const Gap gap(this->Grid, this->Frame.Normal, this->Shear, EveryStation(0, this->Stations));
  const int normal = this->Frame.Normal;
  return this->Overall.Values(
    gap.OuterLength * (MeanRows(this->Grid, normal).Extent() / this->Grid.Axes[normal].Extent()));
}

WallScaling::Unit WallScaling::UnitAt(int level, Index station) const
{
  const Friction& all = this->Overall;
  if (level < 0)
  {
    return { this->IsUniform() ? all.Global : NotANumber, NotANumber, all.Viscosity, all.Density };
  }
  if (this->IsUniform())
  {
    return { all.Global, this->Signs[level], all.Viscosity, all.Density };
  }
  if (const int side = this->Halves[level]; !this->IsLocal())
  {
    return { all.OfSide[side], this->Signs[level], all.ViscosityOf[side], all.DensityOf[side] };
  }
  const WallMean& mean = this->Locals[level * this->Stations + station];
  const double slope = std::abs(mean.WholeSlope());
  const double viscosity = this->Grid.Fluid.Viscosity * mean.Viscosity / mean.Density;
  return { slope <= SlopeRounding * this->LargestSlope ? 0 : std::sqrt(viscosity * slope),
    this->Signs[level], viscosity, mean.Density };
}

void WallScaling::Prepare(
  const Index3& start, Index count, const std::vector<ScaledArray>& arrays, RowUnits& row) const
{
  const int normal = this->Frame.Normal;
  const bool alikeAlongX =
    this->IsUniformAlongWall() && normal != 0 && !(this->IsLocal() && this->Frame.Stream == 0);
  const Index distinct = alikeAlongX ? 1 : count;
  for (Index n = 0; n < distinct; ++n)
  {
    const Index3 at{ start[0] + n, start[1], start[2] };
    const Foot foot = this->FootOf(at);
    const int level = foot.Level;
    const auto yPlus = [&] { return foot.Distance * row.PerLength[n]; };
    const Index source = 1 + foot.Station + (level + 1) * this->Stations;
    if (!alikeAlongX && std::exchange(row.Source[n], source) == source)
    {
      row.YPlus[n] = yPlus();
      continue;
    }
    const Unit unit = this->UnitAt(level, foot.Station);
    const double inverse = unit.Velocity > 0 ? 1 / unit.Velocity : NotANumber;
    const Index copies = alikeAlongX ? count : 1;
    std::fill_n(&row.Friction[n], copies, unit.Velocity);
    std::fill_n(&row.PerLength[n], copies, unit.Velocity / unit.Viscosity);
    std::fill_n(&row.YPlus[n], copies, yPlus());
    std::fill_n(&row.WallVelocity[n], copies,
      level >= 0 ? this->Walls.Levels()[level].Velocity[this->Frame.Stream] : 0);
    std::fill_n(&row.SignedInverse[n], copies, unit.Sign * inverse);
    for (std::size_t a = 0; a < arrays.size(); ++a)
    {
      double factor = arrays[a].Factor * std::pow(unit.Viscosity, -arrays[a].LengthPower) /
        (arrays[a].PerVolume ? unit.Density : 1);
      for (int power = 0; power < arrays[a].Power; ++power)
      {
        factor *= inverse;
      }
      const int components = arrays[a].Input.Components;
      std::fill_n(&row.Factors[a][n * components], copies * components, factor);
    }
  }
}

Index WallScaling::Apply(const Field& yPlus, const Field& uPlus, const Field& friction,
  const std::vector<ScaledArray>& arrays) const
{
  const FlowGrid& grid = this->Grid;
  const int stream = this->Frame.Stream;
  const bool across =
    !grid.IsCurved() && WriteDistanceAcross(grid, this->Frame.Normal, !this->IsLocal(), yPlus);
  return grid.Ranks->Sum(CountOverTiles(
    grid.Held(),
    [&](const Box& tile)
    {
      RowUnits row{};
      for (const ScaledArray& array : arrays)
      {
        row.Factors.emplace_back(ChunkLength * array.Input.Components);
      }
      Index3 prepared{ -1, -1, -1 };
      Index nonFinite = 0;
      ForEachChunk(tile,
        [&](const Index3& start, Index count)
        {
          Index3 key = start;
          for (int axis = 1; axis < 3 && this->IsUniformAlongWall(); ++axis)
          {
            key[axis] =
              axis == this->Frame.Normal || (axis == stream && this->IsLocal()) ? key[axis] : 0;
          }
          if (std::exchange(prepared, key) != key)
          {
            this->Prepare(start, count, arrays, row);
          }
          const Index first = grid.Held().Offset(start);
          Dispatch(uPlus.Type,
            [&](auto real)
            {
              using Real = decltype(real);
              Vectorised(
                [&row, count, u = this->Velocity.Tuple<Real>(first) + stream,
                  result = uPlus.Tuple<Real>(first)]
                {
                  Prefetch(u + 6 * count, 3 * count);
#pragma omp simd
                  for (Index n = 0; n < count; ++n)
                  {
                    result[n] =
                      static_cast<Real>((u[3 * n] - row.WallVelocity[n]) * row.SignedInverse[n]);
                  }
                });
            });
          if (grid.Plane)
          {
            this->WriteAlongWall(start, count, row, uPlus);
          }
          ZeroSolids(grid, uPlus, first, count);
          const auto write = [&](const Field& source, const double* factors, const Field& target)
          {
            Multiply(source, factors, first, count, target);
            ZeroSolids(grid, target, first, count);
          };
          Chunk nearest;
          for (Index n = 0; across && n < count; ++n)
          {
            const double distance = yPlus.Get(first + n);
            nearest[n] = std::isinf(distance)
              ? row.YPlus[n]
              : std::fmin(row.YPlus[n], distance * row.PerLength[n]);
          }
          write({}, across ? nearest.data() : row.YPlus.data(), yPlus);
          if (friction)
          {
            write({}, row.Friction.data(), friction);
          }
          for (std::size_t a = 0; a < arrays.size(); ++a)
          {
            write(arrays[a].Input, row.Factors[a].data(), arrays[a].Output);
          }
          nonFinite += CountNonFinite(grid, this->Velocity, start, count);
        });
      return nonFinite;
    },
    StreamingTiles));
}

Results WallScaling::ApplyToTemperature(
  const Field& temperature, const Field& plus, Messages& warnings) const
{
  const FlowGrid& grid = this->Grid;
  const Index stations = this->Stations;
  WallMeans measured(
    this->Frame, this->TakesBodies() ? WallMeans::Reach::Bodies : WallMeans::Reach::Planes);
  measured.Add(grid, temperature, TemperatureOfWalls(grid), this->Walls, grid.Whole());
  measured.CheckHeatFlux(grid, this->Overall.Global, warnings);
  const auto slopeOf = [&](int side) { return this->SideOf(measured, side).Slope; };
  const WallFlux heat = HeatFluxOf({ slopeOf(0), slopeOf(1) }, grid.Fluid.Diffusivity);

  struct Scale
  {
    double Origin = NotANumber;
    double Factor = NotANumber;
  };
  std::vector<Scale> scales(stations); // by level and station, after those of lines without a wall
  for (int level = 0; level < Length(measured.Levels()); ++level)
  {
    const WallMean whole = measured.OfLevel(level);
    measured.CheckHeat(level, whole, warnings);
    for (Index station = 0; station < stations; ++station)
    {
      const WallMean wall = this->IsLocal() ? measured.Of(level, { { station, 1.0 } }) : whole;
      const double flux = this->IsLocal()
        ? grid.Fluid.Diffusivity * std::abs(wall.Slope)
        : (this->IsUniform() ? heat.Global : heat.OfSide[this->Halves[level]]);
      const double friction = this->UnitAt(level, station).Velocity;
      // Along a stream that is not periodic, the wall's temperature may change at any Scaling.
      const double origin = grid.Axes[this->Frame.Stream].Periodic()
        ? wall.Value
        : measured.Of(level, { { station, 1.0 } }).Value;
      scales.push_back({ std::isnan(origin) ? wall.Value : origin,
        flux > 0 && friction > 0 ? std::copysign(friction / flux, wall.Slope) : NotANumber });
    }
  }

  const int normal = this->Frame.Normal;
  const bool oneWallAlongX = this->IsUniformAlongWall() && normal != 0;
  CountOverTiles(
    grid.Held(),
    [&](const Box& tile)
    {
      ForEachChunk(tile,
        [&](const Index3& start, Index count)
        {
          const Index first = grid.Held().Offset(start);
          Foot foot{};
          for (Index n = 0; n < count; ++n)
          {
            const Index3 at{ start[0] + n, start[1], start[2] };
            if (n == 0 || !oneWallAlongX)
            {
              foot = this->FootOf(at);
            }
            const Index station = grid.Plane ? foot.Station : at[this->Frame.Stream];
            const Scale& scale = scales[(foot.Level + 1) * stations + station];
            plus.Set(first + n, 0, (temperature.Get(first + n) - scale.Origin) * scale.Factor);
          }
          ZeroSolids(grid, plus, first, count);
        });
      return Index{ 0 };
    },
    StreamingTiles);
  return this->Overall.Temperatures(heat, warnings);
}

auto WallScaling::ByHeight() const -> std::optional<Heights>
{
  const FlowGrid& grid = this->Grid;
  Heights heights{ this->Frame.Normal, this->Frame.Stream, {}, {}, {} };
  if (grid.IsCurved() || grid.HasMask || this->IsLocal() || !this->IsUniformAlongWall() ||
    grid.Boundaries.HasWall(this->Frame.Stream) || grid.Boundaries.HasWall(this->Frame.Span))
  {
    return std::nullopt;
  }
  for (Index3 at{}; at[heights.Normal] < grid.Axes[heights.Normal].Count(); ++at[heights.Normal])
  {
    const Foot foot = this->FootOf(at);
    const Unit unit = this->UnitAt(foot.Level, foot.Station);
    heights.YPlus.push_back(foot.Distance * (unit.Velocity / unit.Viscosity));
    heights.WallVelocity.push_back(
      foot.Level >= 0 ? this->Walls.Levels()[foot.Level].Velocity[heights.Stream] : 0);
    heights.Factor.push_back(unit.Velocity > 0 ? unit.Sign / unit.Velocity : NotANumber);
  }
  return heights;
}
}
