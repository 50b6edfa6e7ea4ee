#include "Filters/Statistics/JointDensity.h"

#include "Common/Core/Tiles.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Checks/Homogeneity.h"
#include "Filters/Checks/PressureLevel.h"
#include "Filters/Checks/SinglePlane.h"
#include "Filters/Derivatives/Invariants.h"

#include <mutex>

namespace wallflow
{
namespace
{
/// Judgement: the automatic range, in rms values. Gradients have far longer tails than velocities.
constexpr double VelocityReach = 5;
constexpr double GradientReach = 10;
/// Rounding bounds: a mean rotation beside the strain, an rms beside its mean, and the least range
/// beside its values that floats can tell apart.
constexpr double LeastRotation = 1e-6;
constexpr double LeastRms = 1e-14;
constexpr double LeastRange = 1e-6;
/// Rounding bound: how far a value moves, beside its level, when that is taken off and put back.
constexpr double LevelRounding = 1e-15;

constexpr std::array<Interval, 2> NoExtremes{ { { Infinity, -Infinity },
  { Infinity, -Infinity } } };

const DensityOptions& Checked(const DensityOptions& options)
{
  if (options.Variables < DensityOptions::QAndR || options.Variables > DensityOptions::Arrays)
  {
    Fail("Variables has the unknown value ", options.Variables, ".");
  }
  if (options.Bins < 2 || options.Bins > DensityOptions::MostBins)
  {
    Fail("Bins must be from 2 to ", DensityOptions::MostBins, "; it is ", options.Bins, ".");
  }
  for (const auto& [name, range] : { std::pair("XRange", options.Ranges[0]),
         std::pair("YRange", options.Ranges[1]), std::pair("YPlusRange", options.YPlusRange) })
  {
    if (range != Interval{} && !(range[0] < range[1] && std::isfinite(range[1] - range[0])))
    {
      Fail(name, " runs from ", range[0], " to ", range[1],
        ". Give finite ends that increase, or 0 for both.");
    }
  }
  return options;
}

/// Whether a sample's bin can be told before all snapshots have been measured.
bool HasFixedBins(const FlowGrid& grid, const Snapshot& snapshot, const DensityOptions& options)
{
  const auto isLevelled = [&](const NamedField& array)
  { return snapshot.Time && IsLevelled(grid, array.Record); };
  return options.Variables == DensityOptions::Arrays && !options.NeedsWalls() &&
    options.Ranges[0] != Interval{} && options.Ranges[1] != Interval{} &&
    std::none_of(snapshot.Others.begin(), snapshot.Others.end(), isLevelled);
}

void Widen(std::array<Interval, 2>& extremes, const std::array<Interval, 2>& other)
{
  for (int n = 0; n < 2; ++n)
  {
    extremes[n] = { std::min(extremes[n][0], other[n][0]), std::max(extremes[n][1], other[n][1]) };
  }
}

/// Of the pairs from `begin` to `end` in which both are finite.
std::array<Interval, 2> ExtremesOf(const SampleChunk& samples, Index begin, Index end)
{
  std::array<Interval, 2> extremes;
  Vectorised(
    [&]
    {
      const double* xs = samples.Values[0].data();
      const double* ys = samples.Values[1].data();
      double left = Infinity;
      double right = -Infinity;
      double bottom = Infinity;
      double top = -Infinity;
#pragma omp simd reduction(min : left, bottom) reduction(max : right, top)
      for (Index n = begin; n < end; ++n)
      {
        // Comparisons with NaN are false.
        const double x = xs[n] + 0 * xs[n] * ys[n];
        const double y = ys[n] + 0 * xs[n] * ys[n];
        left = x < left ? x : left;
        right = x > right ? x : right;
        bottom = y < bottom ? y : bottom;
        top = y > top ? y : top;
      }
      extremes = { { { left, right }, { bottom, top } } };
    });
  return extremes;
}
}

JointDensity::JointDensity(
  const FlowGrid& grid, const Snapshot& snapshot, const DensityOptions& options, Messages& warnings)
  : Options(Checked(options))
  , CountsAtOnce(HasFixedBins(grid, snapshot, options))
  , Walls(options.NeedsWalls() ? std::make_optional<WallReference>(grid, snapshot.Velocity,
                                   WallSelection{ options.Part, {}, {}, options.Method }, warnings)
                               : std::nullopt)
  , Frame(this->Walls ? this->Walls->Frame() : FlowFrame())
  , Variable(options.Variables == DensityOptions::UAndV
        ? std::array<int, 2>{ this->Frame.Stream, this->Frame.Normal }
        : std::array<int, 2>{ 0, 1 })
  , Sums(this->PlanSums(grid))
  , Unseen(snapshot.Unseen)
  , Scalings(this->Sums.BinCount())
  , Edges(options.Ranges)
{
  if (options.NeedsWalls())
  {
    grid.RequireNotBodyFitted("JointPDF of u and v, or within a range of y+,");
  }
  if (snapshot.Time)
  {
    this->StartHistories(grid, snapshot);
  }
  if (this->CountsAtOnce)
  {
    this->Counts.emplace(Index{ options.Bins } * options.Bins + 1);
  }
  else if (options.Variables == DensityOptions::Arrays &&
    (this->Edges[0] == Interval{} || this->Edges[1] == Interval{}))
  {
    this->Extremes.resize(this->Sums.BinCount(), NoExtremes);
  }
  if (options.Variables == DensityOptions::UAndV)
  {
    WarnOfSpan(grid, this->Frame.Span,
      "To use one plane, put an Extract Subset before this filter.", warnings);
  }
}

Moments JointDensity::PlanSums(const FlowGrid& grid) const
{
  Bins bins = this->Walls ? this->Walls->Planes() : Bins{ grid.Whole(), {} };
  // The growth of a developing flow is no fluctuation.
  bins.Kept[this->Frame.Stream] =
    this->Options.Variables == DensityOptions::UAndV && !grid.Axes[this->Frame.Stream].Homogeneous;
  const auto [x, y] = this->Variable;
  return { bins, this->Options.Variables == DensityOptions::Arrays ? 2 : 3,
    { { x, x }, { x, y }, { y, y } } };
}

std::vector<Field> JointDensity::Invariants(const FlowGrid& grid, const Field& velocity)
{
  const bool fresh =
    this->Scratch.empty() || !this->Counts || this->Snapshots > 1 || grid.Layout.AreParts;
  if (fresh)
  {
    this->Scratch.clear();
  }
  std::vector<Field> fields;
  std::vector<std::pair<Invariant, Field>> outputs;
  for (const Invariant invariant : { Invariant::R, Invariant::Q, Invariant::StrainII })
  {
    if (fresh)
    {
      this->Scratch.emplace_back(
        AllocateField(grid.Held().Count() * SizeOf(velocity.Type)), ReleaseField);
    }
    fields.push_back({ this->Scratch[fields.size()].get(), velocity.Type, 1 });
    outputs.emplace_back(invariant, fields.back());
  }
  if (fresh)
  {
    ComputeInvariants(grid, velocity, { this->Options.Method, true }, outputs);
  }
  return fields;
}

void JointDensity::StartHistories(const FlowGrid& grid, const Snapshot& snapshot)
{
  const auto [x, y] = this->Variable;
  if (this->Options.Variables == DensityOptions::UAndV)
  {
    this->Histories.emplace_back(snapshot.VelocityName, std::vector{ x, y }, Variability::Slight);
  }
  else if (this->Options.Variables == DensityOptions::QAndR)
  {
    // Q and R themselves are too intermittent to tell by.
    const int normal = FindWallNormal(grid);
    this->Velocities.emplace(Bins{ grid.Whole(), { normal == 0, normal == 1, normal == 2 } }, 3,
      std::vector<Moments::Product>{ { 0, 0 }, { 1, 1 }, { 2, 2 } });
    this->Histories.emplace_back(
      snapshot.VelocityName, std::vector{ 0, 1, 2 }, Variability::Slight);
  }
  for (int n = 0; n < Length(snapshot.Others); ++n)
  {
    if (const NamedField& array = snapshot.Others[n]; array.HasVariance())
    {
      this->Histories.emplace_back(array.Name, std::vector{ n },
        array.Record.What == Quantity::Temperature ? Variability::Slight : Variability::Any,
        array.Record.IsMean());
    }
  }
}

void JointDensity::CheckAssumptions(const FlowGrid& grid, Messages& warnings) const
{
  for (const History& history : this->Histories)
  {
    history.Check(this->Velocities ? *this->Velocities : this->Sums, warnings);
  }
  if (this->Sums.Binning().Kept[this->Frame.Stream] && this->Snapshots == 1)
  {
    CheckLocalMeans(this->Sums.Binning(), "The stream is not periodic", warnings);
  }
  for (int axis = 0; axis < 3 && this->Options.Variables == DensityOptions::QAndR; ++axis)
  {
    // With two components on a plane, the gradient's determinant R is exactly 0.
    const PlaneLacks lacks = FindLacks(
      { this->Unseen[axis], VarianceOverBins(this->Sums, { 0 }) > 0, grid.Axes[axis].Homogeneous });
    WarnOfLacks(lacks, axis, "Q and R are not those of a three-dimensional flow", warnings);
  }
}

void JointDensity::Add(const FlowGrid& grid, const Snapshot& snapshot)
{
  const int pair = this->Options.Variables;
  const std::vector<Field> fields = pair == DensityOptions::QAndR
    ? this->Invariants(grid, snapshot.Velocity)
    : (pair == DensityOptions::UAndV
          ? std::vector{ snapshot.Velocity }
          : std::vector{ snapshot.Others[0].Values, snapshot.Others[1].Values });
  const Pair levels = pair == DensityOptions::Arrays
    ? Pair{ snapshot.Others[0].Level, snapshot.Others[1].Level }
    : Pair{};
  if (this->Counts)
  {
    this->CountIntoBins(grid, fields, levels);
  }
  if (this->Counts && !this->CountsAtOnce)
  {
    return;
  }
  this->Snapshots += grid.Completed();
  const auto follow = [&](const Accumulator& part, const Bins& bins)
  {
    for (History& history : this->Histories)
    {
      history.Add(snapshot.Time, part, bins);
    }
  };
  this->Sums.AddSnapshot(grid, fields,
    [&](Accumulator& part)
    {
      for (int n = 0; n < 2; ++n)
      {
        Shift(part, n, -levels[n]);
        this->MeanLevels[n] += static_cast<double>(grid.Weight) * levels[n];
        this->LargestLevels[n] = std::max(this->LargestLevels[n], std::abs(levels[n]));
      }
      if (!this->Velocities)
      {
        follow(part, this->Sums.Binning());
      }
    });
  if (this->Velocities)
  {
    this->Velocities->AddSnapshot(grid, { snapshot.Velocity },
      [&](Accumulator& part) { follow(part, this->Velocities->Binning()); });
  }
  if (this->Walls)
  {
    this->Walls->Add(grid, snapshot.Velocity, snapshot.OnWalls);
  }
  if (!this->Extremes.empty())
  {
    this->FindExtremes(grid, fields, levels);
  }
}

void JointDensity::FindExtremes(
  const FlowGrid& grid, const std::vector<Field>& arrays, const Pair& levels)
{
  const Box bins = this->Sums.Binning().All();
  std::mutex lock;
  ForEachTile(grid.Owned(),
    [&](const Box& tile)
    {
      std::vector<std::array<Interval, 2>> found(bins.Count(), NoExtremes);
      ForEachChunk(tile,
        [&](const Index3& start, Index count)
        {
          SampleChunk samples(grid, arrays, start, count);
          const Index first = grid.Held().Offset(start);
          for (Index n = 0; grid.Mask && n < count; ++n)
          {
            samples.Values[0][n] = grid.IsFluid(first + n) ? samples.Values[0][n] : NotANumber;
          }
          const Index run = bins.Size(0) > 1 ? 1 : count; // the samples that share a bin
          for (Index n = 0; n < count; n += run)
          {
            Widen(found[this->Sums.Binning().Of(start) + n], ExtremesOf(samples, n, n + run));
          }
        });
      const std::lock_guard<std::mutex> guard(lock);
      for (Index bin = 0; bin < bins.Count(); ++bin)
      {
        for (int n = 0; n < 2; ++n)
        {
          found[bin][n] = { found[bin][n][0] - levels[n], found[bin][n][1] - levels[n] };
        }
        Widen(this->Extremes[bin], found[bin]);
      }
    });
  const std::vector<std::array<Interval, 2>> all = grid.Ranks->AllGather(this->Extremes);
  for (Index n = 0; n < Length(all); ++n)
  {
    Widen(this->Extremes[n % bins.Count()], all[n]);
  }
}

void JointDensity::Keep(const Ledger& ledger)
{
  const DensityOptions& options = this->Options;
  const auto listed = [](const Interval& range) { return std::vector{ range[0], range[1] }; };
  ledger.Same("Variables", options.Variables);
  ledger.Same("Bins", options.Bins);
  ledger.Same("XRange", listed(options.Ranges[0]));
  ledger.Same("YRange", listed(options.Ranges[1]));
  ledger.Same("YPlusRange", listed(options.YPlusRange));
  ledger.Same("Order", options.Method.Order);
  ledger.Same("Scheme", options.Method.Scheme);
  if (this->Walls)
  {
    this->Walls->Keep(ledger["Walls"]);
  }
  ledger.Sum("Moments", this->Sums);
  ledger.Sum("Velocities", this->Velocities);
  ledger.Sum("Counts", this->Counts);
  ledger.Sum("Snapshots", this->Snapshots);
  for (Index n = 0; n < Length(this->Histories); ++n)
  {
    this->Histories[n].Keep(ledger[Concat(n)]);
  }
  for (int n = 0; n < 2; ++n)
  {
    const Ledger variable = ledger[Concat(n)];
    variable.Sum("Levels", this->MeanLevels[n]);
    variable.Most("LargestLevel", this->LargestLevels[n]);
    for (Index bin = 0; bin < Length(this->Extremes); ++bin)
    {
      variable.Least(Concat("Least", bin), this->Extremes[bin][n][0]);
      variable.Most(Concat("Most", bin), this->Extremes[bin][n][1]);
    }
  }
}

void JointDensity::SelectRows(const FlowGrid& grid, Messages& warnings)
{
  const WallRows rows(*this->Walls, grid, warnings);
  const Gap& gap = rows.Between;
  this->Values = rows.Values();

  const Interval& wanted = this->Options.YPlusRange;
  Interval reached{ Infinity, -Infinity };
  bool any = false;
  ForEachSample(this->Sums.Binning().All(),
    [&](const Index3& at)
    {
      const Index row = at[this->Frame.Normal];
      const Index bin = this->Sums.Binning().Of(at);
      Scaling& scaling = this->Scalings[bin];
      const int side = row >= gap.First && row < gap.End ? rows.Halves.SideOf(row - gap.First) : -1;
      scaling.Used = side >= 0;
      if (!scaling.Used)
      {
        return;
      }
      const double yPlus =
        std::abs(grid.Axes[this->Frame.Normal].Centres[row] - gap.Walls[side]->Position) /
        rows.ViscousLength();
      reached = { std::min(reached[0], yPlus), std::max(reached[1], yPlus) };
      scaling.Used = wanted == Interval{} || (yPlus >= wanted[0] && yPlus <= wanted[1]);
      any = any || scaling.Used;
      if (this->Options.Variables == DensityOptions::UAndV)
      {
        scaling.Origin = { this->Sums.Mean(bin, this->Variable[0]),
          this->Sums.Mean(bin, this->Variable[1]) };
        scaling.Factor = { rows.SignOf(OddInU, side) / rows.FrictionVelocity,
          rows.SignOf(OddInV, side) / rows.FrictionVelocity };
      }
    });
  if (!any)
  {
    Fail("YPlusRange, from ", wanted[0], " to ", wanted[1],
      ", holds no plane of samples. They lie from y+ = ", reached[0], " to ", reached[1],
      ". Widen it.");
  }
}

double JointDensity::Average(const std::function<double(Index)>& value) const
{
  double sum = 0;
  double volume = 0;
  for (Index bin = 0; bin < Length(this->Scalings); ++bin)
  {
    if (this->Scalings[bin].Used && this->Sums.Weight(bin) > 0)
    {
      sum += this->Sums.Weight(bin) * value(bin);
      volume += this->Sums.Weight(bin);
    }
  }
  if (!(volume > 0))
  {
    Fail("Variables: there is no fluid sample at which both are finite.");
  }
  return sum / volume;
}

void JointDensity::ScaleInvariants()
{
  // Q is the sum of the second invariants of strain and of rotation.
  const double strain = this->Average([&](Index bin) { return this->Sums.Mean(bin, 2); });
  const double rotation =
    this->Average([&](Index bin) { return this->Sums.Mean(bin, 1); }) - strain;
  if (!(rotation > LeastRotation * std::abs(strain)))
  {
    Fail("Variables is Q and R, but the flow has no vorticity to scale them by. Take them from "
         "StrainInvariants, and set Variables to Arrays.");
  }
  for (Scaling& scaling : this->Scalings)
  {
    scaling.Factor = { std::pow(rotation, -1.5), 1 / rotation };
  }
  this->Values.emplace_back("MeanQW", rotation);
}

void JointDensity::Measure()
{
  const auto meanIn = [&](Index bin, int n)
  {
    const Scaling& scaling = this->Scalings[bin];
    return (this->Sums.Mean(bin, this->Variable[n]) - scaling.Origin[n]) * scaling.Factor[n];
  };
  const std::array<double, 2> means{ this->Average([&](Index bin) { return meanIn(bin, 0); }),
    this->Average([&](Index bin) { return meanIn(bin, 1); }) };
  const auto covariance = [&](int a, int b)
  {
    const Profile within = this->Sums.Central({ this->Variable[a], this->Variable[b] });
    return this->Average(
      [&](Index bin)
      {
        const std::array<double, 2>& factor = this->Scalings[bin].Factor;
        return factor[a] * factor[b] * within[bin] +
          (meanIn(bin, a) - means[a]) * (meanIn(bin, b) - means[b]);
      });
  };

  std::array<Interval, 2> extremes = NoExtremes;
  for (Index bin = 0; bin < Length(this->Extremes); ++bin)
  {
    Widen(extremes, this->Scalings[bin].Used ? this->Extremes[bin] : NoExtremes);
  }
  std::array<double, 2> rms{};
  for (int n = 0; n < 2; ++n)
  {
    rms[n] = std::sqrt(std::max(0.0, covariance(n, n)));
    rms[n] = rms[n] > LeastRms * std::abs(means[n]) ? rms[n] : 0;
    for (int end = 0; end < 2 && this->LargestLevels[n] > 0; ++end)
    {
      double& extreme = extremes[n][end];
      extreme += this->MeanLevels[n] +
        (end == 0 ? -LevelRounding : LevelRounding) * (std::abs(extreme) + this->LargestLevels[n]);
    }
    Interval& edges = this->Edges[n];
    if (edges == Interval{})
    {
      const double reach =
        (this->Options.Variables == DensityOptions::QAndR ? GradientReach : VelocityReach) * rms[n];
      edges = this->Extremes.empty() ? Interval{ means[n] - reach, means[n] + reach } : extremes[n];
    }
    if (edges[0] == edges[1])
    {
      const double reach = std::max(0.5, LeastRange * std::abs(edges[0]));
      edges = { edges[0] - reach, edges[1] + reach };
    }
  }
  this->Values.emplace_back(
    "Correlation", rms[0] > 0 && rms[1] > 0 ? covariance(0, 1) / rms[0] / rms[1] : NotANumber);
}

void JointDensity::StartNextPass(const FlowGrid& grid, Messages& warnings)
{
  this->CheckAssumptions(grid, warnings);
  for (int n = 0; n < 2; ++n)
  {
    this->MeanLevels[n] /= static_cast<double>(this->Snapshots);
    Shift(this->Sums, n, this->MeanLevels[n]);
  }
  if (this->Walls)
  {
    this->SelectRows(grid, warnings);
  }
  if (this->Options.Variables == DensityOptions::QAndR)
  {
    this->ScaleInvariants();
  }
  this->Measure();
  this->Counts.emplace(Index{ this->Options.Bins } * this->Options.Bins + 1);
}

void JointDensity::CountIntoBins(
  const FlowGrid& grid, const std::vector<Field>& fields, const Pair& levels)
{
  std::vector<Scaling> levelled = this->Scalings;
  for (Scaling& scaling : levelled)
  {
    scaling.Origin = { scaling.Origin[0] + (levels[0] - this->MeanLevels[0]),
      scaling.Origin[1] + (levels[1] - this->MeanLevels[1]) };
  }
  const int bins = this->Options.Bins;
  const std::array<Interval, 2> edges = this->Edges;
  const double perX = bins / (edges[0][1] - edges[0][0]);
  const double perY = bins / (edges[1][1] - edges[1][0]);
  const auto binOf = [=](const Scaling& scaling, double first, double second, double other)
  {
    const double x = (first - scaling.Origin[0]) * scaling.Factor[0];
    const double y = (second - scaling.Origin[1]) * scaling.Factor[1];
    // Without branches, so that the loop is vectorised.
    const double margin = std::min(
      std::min(x - edges[0][0], edges[0][1] - x), std::min(y - edges[1][0], edges[1][1] - y));
    const double last = bins - 1;
    const int i = static_cast<int>(std::min(last, std::max(0.0, (x - edges[0][0]) * perX)));
    const int j = static_cast<int>(std::min(last, std::max(0.0, (y - edges[1][0]) * perY)));
    const double bin = margin >= 0 ? i + bins * j : bins * bins;
    return static_cast<int>(IsFinite(0 * first + 0 * second + other) ? bin : Histogram::LeftOut);
  };
  // The moments leave out a sample whose third value is not finite, so the bins must too.
  const int third = this->Options.Variables == DensityOptions::Arrays
    ? 0
    : ThirdAxis(this->Variable[0], this->Variable[1]);
  const bool alongRow = this->Sums.Binning().All().Size(0) > 1;
  this->Counts->AddSnapshot(grid, grid.Whole(),
    [&](const Index3& start, Index count, Histogram::Entries& entries)
    {
      const Scaling* scalings = &levelled[this->Sums.Binning().Of(start)];
      if (!alongRow && !scalings->Used)
      {
        entries.Bins.fill(Histogram::LeftOut);
        return;
      }
      const SampleChunk samples(grid, fields, start, count);
      const double* xs = samples.Values[this->Variable[0]].data();
      const double* ys = samples.Values[this->Variable[1]].data();
      const double* others = samples.Values[third].data();
      for (Index n = 0; alongRow && n < count; ++n)
      {
        entries.Bins[n] =
          scalings[n].Used ? binOf(scalings[n], xs[n], ys[n], others[n]) : Histogram::LeftOut;
      }
      Vectorised(
        [=, targets = entries.Bins.data(), same = *scalings, length = alongRow ? 0 : count]
        {
          WALLFLOW_INDEPENDENT
          for (Index n = 0; n < length; ++n)
          {
            targets[n] = binOf(same, xs[n], ys[n], others[n]);
          }
        });
    });
}

Table JointDensity::Finish(const FlowGrid& grid, Messages& warnings)
{
  if (this->CountsAtOnce)
  {
    this->CheckAssumptions(grid, warnings);
    this->Measure();
  }
  const Index count = Index{ this->Options.Bins } * this->Options.Bins;
  double volume = 0;
  for (Index bin = 0; bin <= count; ++bin)
  {
    volume += this->Counts->Weight(bin);
  }
  const double area = (this->Edges[0][1] - this->Edges[0][0]) *
    (this->Edges[1][1] - this->Edges[1][0]) / static_cast<double>(count);
  Table table{ { { "Probability", {} }, { "Density", {} } }, this->Values };
  for (Index bin = 0; bin < count; ++bin)
  {
    const double share = this->Counts->Weight(bin) / volume;
    table.Columns[0].Values.push_back(share);
    table.Columns[1].Values.push_back(share / area);
  }
  table.Values.emplace_back("Outside", this->Counts->Weight(count) / volume);
  return table;
}
}
