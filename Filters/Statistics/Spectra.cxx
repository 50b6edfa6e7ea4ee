#include "Filters/Statistics/Spectra.h"

#include "Common/Core/ParallelFor.h"
#include "Common/Core/Progress.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Checks/SinglePlane.h"
#include "Filters/Checks/SmallScales.h"
#include "Filters/Derivatives/Basis.h"
#include "Filters/Derivatives/LineBundle.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Statistics/Moments.h"
#include "Filters/Walls/InWallFrame.h"

#include <atomic>
#include <cmath>
#include <numeric>

namespace wallflow
{
namespace
{
constexpr Index Bundled = LineBundle::Size;
/// Rounding bound: the widths of a uniform axis differ by this share.
constexpr double WeightRounding = 1e-13;
/// Rounding bound: with less variance than this share of the mean square, a flow is laminar.
constexpr double LeastVariance = 1e-12;

/// A bin for each row, and for each station of a stream that is not periodic.
Bins BinsOfLines(const FlowGrid& grid, Bins planes, int stream)
{
  planes.Kept[stream] = !grid.Axes[stream].Homogeneous ||
    (grid.Plane && !grid.Plane->IsRectangular() && stream != grid.StraightAxis);
  return planes;
}

/// Around a cylinder it is that on the wall from which the distances count.
double LengthOfPeriod(const FlowGrid& grid, int direction, const WallRows& rows)
{
  const double period = grid.Axes[direction].Period;
  if (grid.Plane && direction != grid.StraightAxis)
  {
    return Norm(grid.Plane->Shift(grid.Plane->IndexOf(direction)));
  }
  if (direction != grid.AzimuthalAxis)
  {
    return period;
  }
  if (FindWallNormal(grid) != grid.RadialAxis)
  {
    Fail("Direction lies around the axis, but the rows are no circles, since WallNormal is not the "
         "radius. Choose the other Direction.");
  }
  const Gap& gap = rows.Between;
  const int first = rows.Halves.SideOf(0);
  const int last = rows.Halves.SideOf(gap.End - gap.First - 1);
  return period *
    (gap.Walls[first >= 0 ? first : last]->Position +
      gap.Walls[last >= 0 ? last : first]->Position) /
    2;
}

void RequireFourierAxis(const FlowGrid& grid, int direction)
{
  const Axis& axis = grid.Axes[direction];
  if (grid.Plane && direction != grid.StraightAxis && !grid.Plane->IsRectangular())
  {
    Fail("Direction lies along ", AxisName(direction),
      ", where the body-fitted grid is curved. Spectra need the straight axis, ",
      AxisName(grid.StraightAxis), ": choose the other Direction.");
  }
  if (!axis.Periodic() || axis.Distinct() < 2)
  {
    Fail("Direction lies along ", AxisName(direction),
      ", which is not periodic. If the flow is, say so with FlowSetup's PeriodicAxes.");
  }
  if (!IsFourierAxis(axis))
  {
    Fail("Direction lies along ", AxisName(direction), ", where the grid is not uniform.");
  }
}

Profile Transposed(const Profile& values, Index width)
{
  const Index height = Length(values) / width;
  Profile transposed(values.size());
  for (Index row = 0; row < height; ++row)
  {
    for (Index n = 0; n < width; ++n)
    {
      transposed[n * height + row] = values[row * width + n];
    }
  }
  return transposed;
}
}

/**
 * Adds up the spectra of one row's lines.
 *
 * Two lines, each times the root of its weight, are the real and imaginary parts of one transform.
 * They need not be told apart again: what they contribute to each other at a wavenumber cancels
 * against that at its negative.
 */
class Spectra::Transformer
{
public:
  Transformer(const Spectra& owner, const FlowGrid& grid, const Fourier& transform)
    : Owner(owner)
    , Across(ThirdAxis(owner.Frame.Normal, owner.Direction))
    , Grid(grid)
    , Transform(transform)
    , Bundle(owner.Direction, owner.Samples, owner.Samples)
    , Values(owner.Samples * Bundled)
    , Products(NewScratch<double>(4 * this->Values))
  {
  }

  /// Returns the number of broken lines.
  Index AddRow(const LineBlock& block, Index row, Accumulator& means, Accumulator& energies)
  {
    const FlowFrame& frame = this->Owner.Frame;
    const std::array<int, 3> axes{ frame.Stream, frame.Normal, frame.Span };
    const auto samples = static_cast<double>(this->Owner.Samples);
    std::fill_n(this->Products.get(), 4 * this->Values, 0.0);
    Index broken = 0;
    Index3 at = block.Lines.Begin;
    at[frame.Normal] = row;
    for (Index& first = at[this->Across]; first < block.Lines.End[this->Across]; first += Bundled)
    {
      const auto count = static_cast<int>(std::min(Bundled, block.Lines.End[this->Across] - first));
      this->Bundle.Gather(block, at, this->Across, count);
      std::array<double, Bundled> weights{};
      for (int lane = 0; lane < count; ++lane)
      {
        const LineBundle::Line& line = this->Bundle.LineOf(lane);
        if (!line.Usable)
        {
          broken += line.Solids < block.Lines.Size(this->Owner.Direction) ? 1 : 0;
          continue;
        }
        Index3 start = at;
        start[this->Across] += lane;
        weights[lane] = Metric(this->Grid).FaceArea(start, this->Owner.Direction, 0);
        const auto mean = [&](int c) { return line.First[axes[c]] + line.Sum[axes[c]] / samples; };
        means.Add(
          this->Owner.Lines.Of(start), weights[lane], Vector3{ mean(0), mean(1), mean(2) }.data());
      }
      this->AddBundle(axes, weights);
    }

    for (Index n = 1; n < this->Owner.Samples; ++n)
    {
      for (int pair = 0; pair < 4; ++pair)
      {
        const double* products = this->Products.get() + pair * this->Values + n * Bundled;
        energies.Sums(1 + 4 * std::min(n, this->Owner.Samples - n) + pair)[row] +=
          std::accumulate(products, products + Bundled, 0.0) / (samples * samples);
      }
    }
    return broken;
  }

private:
  void AddBundle(const std::array<int, 3>& axes, std::array<double, Bundled> weights)
  {
    // Lines of one weight, as on a uniform axis, take it after their transform, at no cost.
    const double common = *std::max_element(weights.begin(), weights.end());
    for (int lane = 0; lane < Bundled; ++lane)
    {
      if (weights[lane] > 0 && weights[lane] < common * (1 - WeightRounding))
      {
        const double root = std::sqrt(weights[lane] / common);
        for (int c = 0; c < 3; ++c)
        {
          double* values = this->Bundle.Values(c);
          for (Index n = lane; n < this->Values; n += Bundled)
          {
            values[n] *= root;
          }
        }
      }
    }
    // Each transform goes where the one before came from.
    const std::array<double*, 4> arrays{ this->Bundle.Spare(), this->Bundle.Values(axes[0]),
      this->Bundle.Values(axes[1]), this->Bundle.Values(axes[2]) };
    for (int c = 0; c < 3; ++c)
    {
      this->Transform.Forward(arrays[c + 1], arrays[c]);
    }
    Vectorised(
      [arrays, common, sums = this->Products.get(), values = this->Values]
      {
        const std::array<double*, 4> modes = arrays;
        const double weight = common;
        double* __restrict products = sums;
        const Index count = values;
        WALLFLOW_INDEPENDENT
        for (Index n = 0; n < count; ++n)
        {
          const double u = modes[0][n];
          const double v = modes[1][n];
          const double w = modes[2][n];
          products[n] += weight * u * u;
          products[count + n] += weight * v * v;
          products[2 * count + n] += weight * w * w;
          products[3 * count + n] += weight * u * v;
        }
      });
  }

  const Spectra& Owner;
  int Across;
  const FlowGrid& Grid;
  const Fourier& Transform;
  LineBundle Bundle;
  Index Values; ///< in one component of the bundle
  Scratch<double> Products;
};

/// The same for a scalar. A line's mean, and whether it is finite, are read off its mode 0.
class Spectra::ScalarTransformer
{
public:
  ScalarTransformer(const Spectra& owner, const FlowGrid& grid, const Fourier& transform)
    : Owner(owner)
    , Across(ThirdAxis(owner.Frame.Normal, owner.Direction))
    , Grid(grid)
    , Transform(transform)
    , Values(NewScratch<double>(owner.Samples * Bundled))
    , Modes(NewScratch<double>(owner.Samples * Bundled))
    , Squares(owner.Samples * Bundled)
  {
  }

  /// Returns the number of broken lines.
  Index AddRow(const LineBlock& block, Index row, Accumulator& means, Accumulator& energies)
  {
    const Index samples = this->Owner.Samples;
    std::fill(this->Squares.begin(), this->Squares.end(), 0.0);
    Index broken = 0;
    Index3 at = block.Lines.Begin;
    at[this->Owner.Frame.Normal] = row;
    for (Index& first = at[this->Across]; first < block.Lines.End[this->Across]; first += Bundled)
    {
      broken += this->AddBundle(block, at, means);
    }
    for (Index n = 1; n < samples; ++n)
    {
      const double* squares = &this->Squares[n * Bundled];
      energies.Sums(1 + std::min(n, samples - n))[row] +=
        std::accumulate(squares, squares + Bundled, 0.0) / static_cast<double>(samples * samples);
    }
    return broken;
  }

private:
  using ByLane = std::array<double, Bundled>;

  Index AddBundle(const LineBlock& block, const Index3& at, Accumulator& means)
  {
    const int direction = this->Owner.Direction;
    const Index step = StepAlong(block.Layout, direction);
    const Index count = std::min(Bundled, block.Lines.End[this->Across] - at[this->Across]);
    const auto startOf = [&](Index lane)
    {
      Index3 start = at;
      start[this->Across] += lane;
      return start;
    };
    ByLane weights{};
    Index broken = 0;
    for (Index lane = 0; lane < count; ++lane)
    {
      const Index first = block.Layout.Offset(startOf(lane));
      Index solids = 0;
      for (Index n = block.Fluid ? block.Lines.Size(direction) : 0; n-- > 0;)
      {
        solids += block.Fluid[first + n * step] == 0 ? 1 : 0;
      }
      broken += solids > 0 && solids < block.Lines.Size(direction) ? 1 : 0;
      weights[lane] = solids == 0 ? Metric(this->Grid).FaceArea(startOf(lane), direction, 0) : 0;
    }
    const double* modes = this->Modes.get();
    this->TransformLines(block, at, weights);
    if (!std::isfinite(std::accumulate(modes, modes + Bundled, 0.0)))
    {
      for (Index lane = 0; lane < count; ++lane)
      {
        const Index first = block.Layout.Offset(startOf(lane));
        for (Index n = 0; n < this->Owner.Samples && weights[lane] > 0; ++n)
        {
          const bool finite = std::isfinite(block.Values.Get(first + n * step));
          weights[lane] *= finite ? 1 : 0;
          broken += finite ? 0 : 1;
        }
      }
      this->TransformLines(block, at, weights);
    }
    for (Index lane = 0; lane < count; ++lane)
    {
      if (weights[lane] > 0)
      {
        const double mean = block.Values.Get(block.Layout.Offset(startOf(lane))) +
          modes[lane] / std::sqrt(weights[lane]) / static_cast<double>(this->Owner.Samples);
        means.Add(this->Owner.Lines.Of(startOf(lane)), weights[lane], &mean);
      }
    }
    Vectorised(
      [modes, squares = this->Squares.data(), values = Length(this->Squares)]
      {
        const double* __restrict terms = modes;
        double* __restrict sums = squares;
        WALLFLOW_INDEPENDENT
        for (Index n = 0, end = values; n < end; ++n)
        {
          sums[n] += terms[n] * terms[n];
        }
      });
    return broken;
  }

  /// Each line goes in less its first value, and times the root of its weight.
  void TransformLines(const LineBlock& block, const Index3& at, const ByLane& weights) const
  {
    const Index step = StepAlong(block.Layout, this->Owner.Direction);
    const Index laneStep = StepAlong(block.Layout, this->Across);
    const Index samples = this->Owner.Samples;
    Dispatch(block.Values.Type,
      [&](auto real)
      {
        for (Index lane = 0; lane < Bundled; ++lane)
        {
          double* __restrict values = this->Values.get() + lane;
          if (!(weights[lane] > 0))
          {
            for (Index n = 0; n < samples; ++n)
            {
              values[n * Bundled] = 0;
            }
            continue;
          }
          const auto* line =
            block.Values.Tuple<decltype(real)>(block.Layout.Offset(at) + lane * laneStep);
          const double base = line[0];
          const double root = std::sqrt(weights[lane]);
          for (Index n = 0; n < samples; ++n)
          {
            values[n * Bundled] = (line[n * step] - base) * root;
          }
        }
      });
    this->Transform.Forward(this->Values.get(), this->Modes.get());
  }

  const Spectra& Owner;
  int Across;
  const FlowGrid& Grid;
  const Fourier& Transform;
  Scratch<double> Values;
  Scratch<double> Modes;
  std::vector<double> Squares;
};

Spectra::Spectra(const FlowGrid& grid, const Snapshot& snapshot, bool spanwise, Half half,
  Messages& warnings, const SpectraExtras& extras)
  : Walls(grid, snapshot.Velocity, { half, {}, {}, {} }, warnings)
  , Frame(this->Walls.Frame())
  , Direction(spanwise ? this->Frame.Span : this->Frame.Stream)
  , Samples(grid.Axes[this->Direction].Distinct())
  , Modes(this->Samples / 2 + 1)
  , Lines(BinsOfLines(grid, this->Walls.Planes(), this->Frame.Stream))
  , Centres{ Accumulator(this->Lines.Count(), 3, { { 0, 0 }, { 1, 1 }, { 2, 2 }, { 0, 1 } }),
    Accumulator(this->Walls.Planes().Count(), static_cast<int>(4 * this->Modes)) }
  , FaceDifferences(snapshot.FaceDifference ? std::optional(this->Centres) : std::nullopt)
  , Contents(snapshot)
  , Past(snapshot.VelocityName, { 0, 1, 2 }, Variability::Slight)
{
  RequireFourierAxis(grid, this->Direction);
  if (extras.Pressure && snapshot.Pressure)
  {
    this->Pressures = Sums{ Accumulator(this->Lines.Count(), 1, { { 0, 0 } }),
      Accumulator(this->Walls.Planes().Count(), static_cast<int>(this->Modes)) };
  }
  if (extras.PlaneYPlus)
  {
    RequireFourierAxis(grid, ThirdAxis(this->Frame.Normal, this->Direction));
    this->Plane.emplace(grid, snapshot, this->Walls, *extras.PlaneYPlus);
  }
  WarnOfSpan(grid, this->Frame.Span,
    "To use a part of the span, put an Extract Subset before this filter.", warnings);
}

Box Spectra::MapPoints(const FlowGrid& grid, const Field& velocity) const
{
  if (this->Plane)
  {
    return { {}, { this->Modes, grid.Axes[this->Frame.Span].Distinct() / 2 + 1, 1 } };
  }
  WallReference walls = this->Walls;
  walls.Add(grid, velocity, {});
  return { {}, { this->Modes, walls.RowCount(grid), 1 } };
}

Spectra::Sums Spectra::Transform(const FlowGrid& grid, const Field& field, const Sums& like) const
{
  const int normal = this->Frame.Normal;
  const Fourier transform(this->Samples, Bundled / 2);
  Sums sums{ like.LineMeans.Emptied(), like.Energies.Emptied() };
  std::atomic<Index> broken{ 0 };
  const auto addLines = [&](const LineBlock& block)
  {
    ParallelFor(block.Lines.Empty() ? 0 : block.Lines.Size(normal), 2 * block.Lines.Count(),
      [&, first = block.Lines.Begin[normal]](Index begin, Index end)
      {
        const auto addRows = [&](auto transformer)
        {
          for (Index row = first + begin; row < first + end; ++row)
          {
            broken += transformer.AddRow(block, row, sums.LineMeans, sums.Energies);
          }
        };
        field.Components == 1 ? addRows(ScalarTransformer(*this, grid, transform))
                              : addRows(Transformer(*this, grid, transform));
      });
  };

  if (LinesAreSplit(grid, this->Direction))
  {
    const Slabs slabs(grid.Whole(), normal);
    for (Index round = 0; round < slabs.Rounds(); ++round)
    {
      const ProgressScope progress(round, slabs.Rounds());
      const LineExchange exchange(grid, field, this->Direction, slabs, round);
      std::for_each(exchange.Blocks().begin(), exchange.Blocks().end(), addLines);
    }
  }
  else
  {
    addLines({ grid.Owned(), grid.Held(), field, grid.Mask });
  }
  sums.LineMeans.LeaveOut(broken);
  return sums;
}

void Spectra::Add(const FlowGrid& grid, const Snapshot& snapshot)
{
  this->Walls.Add(grid, snapshot.Velocity, snapshot.OnWalls);
  InWallFrame frame(this->Walls, grid);
  Snapshot turned = snapshot;
  turned.Velocity = frame.Of(snapshot.Velocity);
  turned.FaceDifference.Values = frame.Of(snapshot.FaceDifference.Values);
  const Index steps = 1 + (this->FaceDifferences ? 1 : 0) + (this->Pressures ? 1 : 0);
  Index step = 0;
  Accumulator energies;
  const auto add =
    [&](const Field& field, Sums& total, const std::function<void(Accumulator&)>& prepare)
  {
    const ProgressScope progress(step++, steps + (this->Plane ? 1 : 0));
    Sums mine = this->Transform(grid, field, total);
    total.Energies.MergeRanks(
      std::move(mine.Energies), *grid.Ranks, [&](const Accumulator& all) { energies = all; });
    total.LineMeans.MergeRanks(std::move(mine.LineMeans), *grid.Ranks, prepare);
  };
  add(turned.Velocity, this->Centres,
    [&](Accumulator& means)
    {
      if (snapshot.Time)
      {
        this->Past.Add(snapshot.Time, means, this->Lines, this->EnergyAlongLines(means, energies));
      }
    });
  if (this->FaceDifferences)
  {
    add(turned.FaceDifference.Values, *this->FaceDifferences, {});
  }
  if (this->Pressures)
  {
    add(snapshot.Pressure.Values, *this->Pressures,
      [&](Accumulator& means) { Shift(means, 0, -snapshot.Pressure.Level); });
  }
  if (this->Plane)
  {
    const ProgressScope progress(steps, steps + 1);
    this->Plane->Add(grid, turned);
  }
}

void Spectra::Keep(const Ledger& ledger)
{
  ledger.Same("Direction", this->Plane ? 2 : (this->Direction == this->Frame.Span ? 1 : 0));
  this->Walls.Keep(ledger["Walls"]);
  const auto keep = [&](const std::string& kind, Sums& sums)
  {
    ledger.Sum(kind + "LineMeans", sums.LineMeans);
    ledger.Sum(kind + "Energies", sums.Energies);
  };
  keep("", this->Centres);
  if (this->FaceDifferences)
  {
    keep("Face", *this->FaceDifferences);
  }
  if (this->Pressures)
  {
    ledger.Same("unit of the pressure", this->Contents.Pressure.Factor);
    keep("Pressure", *this->Pressures);
  }
  if (this->Plane)
  {
    this->Plane->Keep(ledger);
  }
  this->Past.Keep(ledger);
}

Index Spectra::BrokenLines() const
{
  return std::max(this->Centres.LineMeans.NonFinite(),
    this->Pressures ? this->Pressures->LineMeans.NonFinite() : 0);
}

double Spectra::EnergyAlongLines(const Accumulator& means, const Accumulator& energies) const
{
  double energy = 0;
  for (int variable = 4; variable < 4 * this->Modes; ++variable)
  {
    for (Index row = 0; row < energies.BinCount() && variable % 4 < 3; ++row)
    {
      energy += energies.Total(row, variable);
    }
  }
  const Profile weights = means.Weights();
  return energy / std::accumulate(weights.begin(), weights.end(), 0.0);
}

Profile Spectra::EnergyOf(const Sums& sums, int pair, Index mode) const
{
  const bool isScalar = pair == PairOfPP;
  const Accumulator::Product product = isScalar
    ? Accumulator::Product{ 0, 0 }
    : Accumulator::Product{ SpectralPairs[pair].First, SpectralPairs[pair].Second };
  const Profile variances = mode == 0 ? sums.LineMeans.Central(product) : Profile();
  Profile energy(sums.Energies.BinCount(), 0.0);
  for (Index row = 0; mode > 0 && row < Length(energy); ++row)
  {
    energy[row] = sums.Energies.Total(row, static_cast<int>(isScalar ? mode : 4 * mode + pair));
  }
  if (mode == 0)
  {
    ForEachSample(this->Lines.All(),
      [&](const Index3& at)
      {
        const Index bin = this->Lines.Of(at);
        const double weight = sums.LineMeans.Weight(bin);
        energy[at[this->Frame.Normal]] += weight > 0 ? weight * variances[bin] : 0;
      });
  }
  return energy;
}

bool Spectra::LacksSpanwise(Messages& warnings) const
{
  if (!this->Contents.Unseen[this->Frame.Span])
  {
    return false;
  }
  const Accumulator& means = this->Centres.LineMeans;
  const auto meanSquare = [&](int c)
  { return MeanOverBins(means, means.Means(c) * means.Means(c)); };
  bool crosses = meanSquare(2) > 0;
  for (Index mode = 0; mode < this->Modes; ++mode)
  {
    const Profile energy = this->EnergyOf(this->Centres, PairOfWW, mode);
    crosses = crosses || std::accumulate(energy.begin(), energy.end(), 0.0) > 0;
  }
  const double variance =
    VarianceOverBins(means, { 0, 1 }) + this->EnergyAlongLines(means, this->Centres.Energies);
  const PlaneLacks lacks = FindLacks({ variance > LeastVariance * meanSquare(0), crosses, true });
  WarnOfLacks(lacks, this->Frame.Span, "Eww and Rww are left out", warnings);
  return lacks.Component;
}

std::vector<int> Spectra::Pairs(Messages& warnings) const
{
  std::vector<int> pairs{ 0, 1 };
  pairs.insert(pairs.end(), this->LacksSpanwise(warnings) ? 0 : 1, PairOfWW);
  pairs.push_back(PairOfUV);
  pairs.insert(pairs.end(), this->Pressures ? 1 : 0, PairOfPP);
  return pairs;
}

double Spectra::WallUnitOf(int pair, const WallRows& rows) const
{
  return rows.FrictionVelocity * (pair == PairOfPP ? rows.Density * rows.FrictionVelocity : 1);
}

Profile Spectra::EnergiesOnRows(const WallRows& rows, int pair) const
{
  const Sums& sums = pair == PairOfPP ? *this->Pressures : this->Centres;
  const double factor = pair == PairOfPP ? this->Contents.Pressure.Factor : 1;
  Profile weights(sums.Energies.BinCount(), 0.0);
  ForEachSample(this->Lines.All(),
    [&](const Index3& at)
    { weights[at[this->Frame.Normal]] += sums.LineMeans.Weight(this->Lines.Of(at)); });
  Profile byMode;
  for (Index mode = this->Modes; mode-- > 0;)
  {
    Profile energy = factor * factor * this->EnergyOf(sums, pair, mode);
    if (this->FaceDifferences && pair < PairOfUV)
    {
      energy = energy +
        std::pow(this->Contents.FaceDifference.Factor, 2) *
          this->EnergyOf(*this->FaceDifferences, pair, mode);
    }
    energy = Combine(energy, weights, std::divides<>());
    const Profile folded =
      rows.Fold(Profile(energy.begin() + rows.Between.First, energy.begin() + rows.Between.End),
        pair == PairOfUV ? OddInU | OddInV : Even);
    byMode.insert(byMode.end(), folded.begin(), folded.end());
  }
  return Transposed(byMode, Length(byMode) / this->Modes);
}

SpectralMaps Spectra::Finish(const FlowGrid& grid, Messages& warnings) const
{
  const Accumulator& means = this->Centres.LineMeans;
  this->Past.Check(means, warnings, this->EnergyAlongLines(means, this->Centres.Energies));
  if (this->Contents.WasStaggered && !this->FaceDifferences)
  {
    WarnOfDampedSpectra(warnings);
  }
  const std::vector<int> pairs = this->Pairs(warnings);
  const WallRows rows(this->Walls, grid, warnings);
  const ModeAxis axis(
    this->Samples, LengthOfPeriod(grid, this->Direction, rows), rows.ViscousLength());

  Map spectra{ axis.WavelengthsPlus, rows.YPlus(), { {}, rows.Values() } };
  spectra.AddCoordinate("WavenumberPlus", 0, rows.ViscousLength() * axis.Wavenumbers);
  spectra.AddCoordinate("Wavenumber", 0, axis.Wavenumbers);
  spectra.AddCoordinate("WavelengthPlus", 0, spectra.X);
  spectra.AddCoordinate("YPlus", 1, spectra.Y);
  Map correlations{ axis.SeparationsPlus, rows.YPlus(), { {}, rows.Values() } };
  correlations.AddCoordinate("SeparationPlus", 0, correlations.X);
  correlations.AddCoordinate("YPlus", 1, correlations.Y);
  Profile numbers;
  for (std::size_t row = 0; row < spectra.Y.size(); ++row)
  {
    numbers.insert(numbers.end(), axis.Numbers.begin(), axis.Numbers.end());
  }
  for (const int pair : pairs)
  {
    const std::string name = SpectralPairs[pair].Name;
    Profile energies = this->EnergiesOnRows(rows, pair);
    if (pair != PairOfUV)
    {
      correlations.Data.Columns.push_back(
        { "R" + name, Coefficients(Covariances(energies, this->Samples), this->Modes) });
    }
    AddSpectrum(name, std::move(energies), numbers, this->WallUnitOf(pair, rows), spectra.Data);
  }
  return { std::move(spectra), std::move(correlations) };
}

std::pair<SpectralMaps, Index> Spectra::FinishPlane(const FlowGrid& grid, Messages& warnings) const
{
  const WallRows rows(this->Walls, grid, warnings);
  const Index row = this->Plane->RowShown(rows, warnings);
  const Index lines = grid.Axes[this->Frame.Span].Distinct();
  const ModeAxis stream(
    this->Samples, LengthOfPeriod(grid, this->Frame.Stream, rows), rows.ViscousLength());
  const ModeAxis span(lines, LengthOfPeriod(grid, this->Frame.Span, rows), rows.ViscousLength());

  Map spectra{ stream.WavelengthsPlus, span.WavelengthsPlus, { {}, rows.Values() } };
  spectra.AddCoordinate("StreamwiseWavenumber", 0, stream.Wavenumbers);
  spectra.AddCoordinate("SpanwiseWavenumber", 1, span.Wavenumbers);
  spectra.AddCoordinate("StreamwiseWavelengthPlus", 0, spectra.X);
  spectra.AddCoordinate("SpanwiseWavelengthPlus", 1, spectra.Y);
  Map correlations{ stream.SeparationsPlus, span.SeparationsPlus, { {}, rows.Values() } };
  correlations.AddCoordinate("StreamwiseSeparationPlus", 0, correlations.X);
  correlations.AddCoordinate("SpanwiseSeparationPlus", 1, correlations.Y);
  for (Map* map : { &spectra, &correlations })
  {
    map->AddCoordinate("YPlus", 1, Profile(map->Y.size(), rows.YPlus()[row]));
    map->Data.Values.emplace_back("YPlus", rows.YPlus()[row]);
  }
  Profile numbers;
  for (const double number : span.Numbers)
  {
    const Profile products = number * stream.Numbers;
    numbers.insert(numbers.end(), products.begin(), products.end());
  }
  for (const int pair : this->Pairs(warnings))
  {
    const std::string name = SpectralPairs[pair].Name;
    const double factor = pair == PairOfPP ? this->Contents.Pressure.Factor : 1;
    Profile energies = factor * factor * this->Plane->Energies(rows, row, pair);
    if (pair != PairOfUV)
    {
      const Profile half = Transposed(Covariances(energies, this->Samples), this->Modes);
      correlations.Data.Columns.push_back({ "R" + name,
        Coefficients(Transposed(Covariances(half, lines), Length(span.Numbers)), Length(half)) });
    }
    AddSpectrum(name, std::move(energies), numbers, this->WallUnitOf(pair, rows), spectra.Data);
  }
  return { SpectralMaps{ std::move(spectra), std::move(correlations) }, row };
}
}
