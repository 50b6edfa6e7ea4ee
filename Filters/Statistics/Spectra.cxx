#include "Filters/Statistics/Spectra.h"

#include "Common/Core/ParallelFor.h"
#include "Common/Core/Progress.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Checks/SinglePlane.h"
#include "Filters/Checks/SmallScales.h"
#include "Filters/Derivatives/Basis.h"
#include "Filters/Derivatives/LineBundle.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Walls/InWallFrame.h"

#include <atomic>
#include <cmath>
#include <numeric>

namespace wallflow
{
namespace
{
constexpr std::array<std::array<int, 2>, 4> Pairs{ { { 0, 0 }, { 1, 1 }, { 2, 2 }, { 0, 1 } } };
/// Rounding bound: the widths of a uniform axis differ by this share.
constexpr double WeightRounding = 1e-13;
/// Rounding bound: with less variance than this share of the mean square, a flow is laminar.
constexpr double LeastVariance = 1e-12;
constexpr std::array<const char*, 4> PairNames{ "uu", "vv", "ww", "uv" };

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

/// The correlation coefficients at each separation up to half a period, from one-sided spectra of
/// `samples` / 2 + 1 modes each, with the highest first.
std::vector<double> Correlations(
  const std::vector<double>& spectra, Index samples, const Fourier& transform)
{
  const Index modes = samples / 2 + 1;
  const Scratch<double> twoSided = NewScratch<double>(2 * samples);
  const Scratch<double> transformed = NewScratch<double>(2 * samples);
  const double* covariance = transformed.get();
  std::vector<double> correlations(spectra.size());
  for (Index first = 0; first < Length(spectra); first += modes)
  {
    std::fill_n(twoSided.get(), 2 * samples, 0.0);
    for (Index mode = 0; mode < modes; ++mode)
    {
      twoSided.get()[2 * mode] += spectra[first + modes - 1 - mode] / 2;
      twoSided.get()[mode > 0 ? 2 * (samples - mode) : 0] += spectra[first + modes - 1 - mode] / 2;
    }
    transform.Forward(twoSided.get(), transformed.get());
    for (Index n = 0; n < modes; ++n)
    {
      correlations[first + n] = covariance[0] > 0 ? covariance[2 * n] / covariance[0] : NotANumber;
    }
  }
  return correlations;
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
    , Values(owner.Samples * this->Bundle.Lanes())
    , Products(NewScratch<double>(4 * this->Values))
  {
  }

  /// Returns the number of broken lines.
  Index AddRow(const LineBlock& block, Index row, Accumulator& means, Accumulator& energies)
  {
    const FlowFrame& frame = this->Owner.Frame;
    const std::array<int, 3> axes{ frame.Stream, frame.Normal, frame.Span };
    const auto samples = static_cast<double>(this->Owner.Samples);
    const int lanes = this->Bundle.Lanes();
    std::fill_n(this->Products.get(), 4 * this->Values, 0.0);
    Index broken = 0;
    Index3 at = block.Lines.Begin;
    at[frame.Normal] = row;
    for (Index& first = at[this->Across]; first < block.Lines.End[this->Across]; first += lanes)
    {
      const auto count =
        static_cast<int>(std::min<Index>(lanes, block.Lines.End[this->Across] - first));
      this->Bundle.Gather(block, at, this->Across, count);
      std::array<double, LineBundle::MostLanes> weights{};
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
        const double* products = this->Products.get() + pair * this->Values + n * lanes;
        energies.Sums(1 + 4 * std::min(n, this->Owner.Samples - n) + pair)[row] +=
          std::accumulate(products, products + lanes, 0.0) / (samples * samples);
      }
    }
    return broken;
  }

private:
  void AddBundle(const std::array<int, 3>& axes, std::array<double, LineBundle::MostLanes> weights)
  {
    // Lines of one weight, as on a uniform axis, take it after their transform, at no cost.
    const int lanes = this->Bundle.Lanes();
    const double common = *std::max_element(weights.begin(), weights.end());
    for (int lane = 0; lane < lanes; ++lane)
    {
      if (weights[lane] > 0 && weights[lane] < common * (1 - WeightRounding))
      {
        const double root = std::sqrt(weights[lane] / common);
        for (int c = 0; c < 3; ++c)
        {
          double* values = this->Bundle.Values(c);
          for (Index n = lane; n < this->Values; n += lanes)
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

Spectra::Spectra(
  const FlowGrid& grid, const Snapshot& snapshot, bool spanwise, Half half, Messages& warnings)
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
  const Axis& axis = grid.Axes[this->Direction];
  if (grid.Plane && this->Direction != grid.StraightAxis && !grid.Plane->IsRectangular())
  {
    Fail("Direction lies along ", AxisName(this->Direction),
      ", where the body-fitted grid is curved. Spectra need the straight axis, ",
      AxisName(grid.StraightAxis), ": choose the other Direction.");
  }
  if (!axis.Periodic() || this->Samples < 2)
  {
    Fail("Direction lies along ", AxisName(this->Direction),
      ", which is not periodic. If the flow is, say so with FlowSetup's PeriodicAxes.");
  }
  if (!IsFourierAxis(axis))
  {
    Fail("Direction lies along ", AxisName(this->Direction), ", where the grid is not uniform.");
  }
  WarnOfSpan(grid, this->Frame.Span,
    "To use a part of the span, put an Extract Subset before this filter.", warnings);
}

Box Spectra::MapPoints(const FlowGrid& grid, const Field& velocity) const
{
  WallReference walls = this->Walls;
  walls.Add(grid, velocity, {});
  return { {}, { this->Modes, walls.RowCount(grid), 1 } };
}

Spectra::Sums Spectra::Transform(const FlowGrid& grid, const Field& field) const
{
  const int normal = this->Frame.Normal;
  const Fourier transform(this->Samples, LineBundle::LanesFor(this->Direction) / 2);
  Sums sums{ this->Centres.LineMeans.Emptied(), this->Centres.Energies.Emptied() };
  std::atomic<Index> broken{ 0 };
  const auto addLines = [&](const LineBlock& block)
  {
    ParallelFor(block.Lines.Empty() ? 0 : block.Lines.Size(normal), 2 * block.Lines.Count(),
      [&, first = block.Lines.Begin[normal]](Index begin, Index end)
      {
        Transformer transformer(*this, grid, transform);
        for (Index row = first + begin; row < first + end; ++row)
        {
          broken += transformer.AddRow(block, row, sums.LineMeans, sums.Energies);
        }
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
  const Index fields = this->FaceDifferences ? 2 : 1;
  for (Index n = 0; n < fields; ++n)
  {
    const ProgressScope progress(n, fields);
    Sums& total = n == 0 ? this->Centres : *this->FaceDifferences;
    Sums mine = this->Transform(grid,
      InWallFrame(this->Walls, grid)
        .Of(n == 0 ? snapshot.Velocity : snapshot.FaceDifference.Values));
    Accumulator energies;
    total.Energies.MergeRanks(
      std::move(mine.Energies), *grid.Ranks, [&](const Accumulator& all) { energies = all; });
    total.LineMeans.MergeRanks(std::move(mine.LineMeans), *grid.Ranks,
      [&](Accumulator& means)
      {
        if (n == 0 && snapshot.Time)
        {
          this->Past.Add(
            snapshot.Time, means, this->Lines, this->EnergyAlongLines(means, energies));
        }
      });
  }
}

void Spectra::Keep(const Ledger& ledger)
{
  ledger.Same("Direction", this->Direction == this->Frame.Span);
  this->Walls.Keep(ledger["Walls"]);
  ledger.Sum("LineMeans", this->Centres.LineMeans);
  ledger.Sum("Energies", this->Centres.Energies);
  if (this->FaceDifferences)
  {
    ledger.Sum("FaceLineMeans", this->FaceDifferences->LineMeans);
    ledger.Sum("FaceEnergies", this->FaceDifferences->Energies);
  }
  this->Past.Keep(ledger);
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
  const Profile variances =
    mode == 0 ? sums.LineMeans.Central({ Pairs[pair][0], Pairs[pair][1] }) : Profile();
  Profile energy(sums.Energies.BinCount(), 0.0);
  for (Index row = 0; mode > 0 && row < Length(energy); ++row)
  {
    energy[row] = sums.Energies.Total(row, static_cast<int>(4 * mode + pair));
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
    const Profile energy = this->EnergyOf(this->Centres, 2, mode);
    crosses = crosses || std::accumulate(energy.begin(), energy.end(), 0.0) > 0;
  }
  const double variance =
    VarianceOverBins(means, { 0, 1 }) + this->EnergyAlongLines(means, this->Centres.Energies);
  const PlaneLacks lacks = FindLacks({ variance > LeastVariance * meanSquare(0), crosses, true });
  WarnOfLacks(lacks, this->Frame.Span, "Eww and Rww are left out", warnings);
  return lacks.Component;
}

std::array<Map, 2> Spectra::Finish(const FlowGrid& grid, Messages& warnings) const
{
  const Accumulator& means = this->Centres.LineMeans;
  this->Past.Check(means, warnings, this->EnergyAlongLines(means, this->Centres.Energies));
  if (this->Contents.WasStaggered && !this->FaceDifferences)
  {
    WarnOfDampedSpectra(warnings);
  }
  const bool lacksSpanwise = this->LacksSpanwise(warnings);
  const WallRows rows(this->Walls, grid, warnings);
  const double unit = rows.FrictionVelocity;
  const double period = LengthOfPeriod(grid, this->Direction, rows);
  const double perLength = 1 / rows.ViscousLength();
  Profile weights(this->Centres.Energies.BinCount(), 0.0);
  ForEachSample(this->Lines.All(),
    [&](const Index3& at) { weights[at[this->Frame.Normal]] += means.Weight(this->Lines.Of(at)); });
  const auto energyOf = [&](int pair, Index mode)
  {
    Profile energy = this->EnergyOf(this->Centres, pair, mode);
    if (this->FaceDifferences && pair < 3)
    {
      energy = energy +
        std::pow(this->Contents.FaceDifference.Factor, 2) *
          this->EnergyOf(*this->FaceDifferences, pair, mode);
    }
    energy = Combine(energy, weights, std::divides<>());
    const Profile ofGap(energy.begin() + rows.Between.First, energy.begin() + rows.Between.End);
    return rows.Fold(ofGap, pair == 3 ? OddInU | OddInV : Even);
  };

  Map spectra{ {}, rows.YPlus(), { {}, rows.Values() } };
  Map correlations = spectra;
  std::vector<double> wavenumbers;
  for (Index n = 0; n < this->Modes; ++n)
  {
    // Wavelengths increase. That of mode 0 is infinite; it stands at twice the period.
    const auto mode = static_cast<double>(this->Modes - 1 - n);
    spectra.X.push_back(period * perLength / std::max(mode, 0.5));
    wavenumbers.push_back(2 * Pi * mode / period);
    correlations.X.push_back(
      period * perLength * static_cast<double>(n) / static_cast<double>(this->Samples));
  }

  const Fourier transform(this->Samples, 1);
  for (int pair = 0; pair < 4; ++pair)
  {
    if (pair == 2 && lacksSpanwise)
    {
      continue;
    }
    std::vector<std::vector<double>> byMode;
    for (Index mode = 0; mode < this->Modes; ++mode)
    {
      byMode.push_back(energyOf(pair, mode));
    }
    const std::string name = PairNames[pair];
    std::vector<Column> columns{ { "E" + name, {} }, { "E" + name + "Plus", {} },
      { "PremultipliedE" + name, {} }, { "PremultipliedE" + name + "Plus", {} } };
    for (Column& column : columns)
    {
      column.Values.resize(this->Modes * spectra.Y.size());
    }
    for (Index row = 0; row < Length(spectra.Y); ++row)
    {
      for (Index mode = 0; mode < this->Modes; ++mode)
      {
        const Index place = (row + 1) * this->Modes - 1 - mode;
        const double energy = byMode[mode][row];
        columns[0].Values[place] = energy;
        columns[1].Values[place] = energy / (unit * unit);
        columns[2].Values[place] = energy * static_cast<double>(mode);
        columns[3].Values[place] = energy * static_cast<double>(mode) / (unit * unit);
      }
    }
    if (pair < 3)
    {
      correlations.Data.Columns.push_back(
        { "R" + name, Correlations(columns[0].Values, this->Samples, transform) });
    }
    std::move(columns.begin(), columns.end(), std::back_inserter(spectra.Data.Columns));
  }
  Column& wavenumber = spectra.Data.Columns.emplace_back(Column{ "Wavenumber", {} });
  for (std::size_t row = 0; row < spectra.Y.size(); ++row)
  {
    wavenumber.Values.insert(wavenumber.Values.end(), wavenumbers.begin(), wavenumbers.end());
  }
  return { std::move(spectra), std::move(correlations) };
}
}
