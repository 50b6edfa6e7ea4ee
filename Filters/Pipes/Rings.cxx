#include "Filters/Pipes/Rings.h"

#include "Common/Core/ParallelFor.h"
#include "Filters/Grid/Curve.h"

#include <atomic>
#include <cmath>
#include <utility>

namespace wallflow
{
namespace
{
/// Judgement: distances are sorted into so many steps of their square root. The first sample off
/// the wall, at 1e-5 of the radius, is then placed within 2 %.
constexpr Index Steps = 1 << 15;
/// Geometry: a ring ends this share of its cells' depth after its first sample. That is short of
/// the next layer, and takes in a whole row of squares, whose mean depth is 1.27 sides.
constexpr double RingDepth = 0.7;
/// Fact: the cubic at the wall needs so many.
constexpr Index FewestRings = 4;
/// Judgement: a ring's mean is off by 1/24 of the profile's second difference, and each round of
/// correcting it leaves about as small a share.
constexpr int Rounds = 3;
/// Rounding bound: samples that vary by less of the radius along the axis lie in one plane.
constexpr double LeastLength = 1e-5;
/// Judgement: this share of the length at each end stands for that end.
constexpr double EndShare = 0.01;
/// Error that matters: a gradient counts from this share of a scalar's variance.
constexpr double LeastTrendShare = 0.005;

/// Adds the samples of one bin to an accumulator, many at a time.
class Batch
{
public:
  Batch(Accumulator& sums, Index bin, Index variables)
    : Target(sums)
    , Bin(bin)
    , Values(variables)
    , Products(sums.Terms().size())
  {
  }

  void Add(double weight, const double* values)
  {
    this->Products[0][this->Count] = weight;
    for (Index variable = 0; variable < Length(this->Values); ++variable)
    {
      this->Values[variable][this->Count] = values[variable];
    }
    if (++this->Count == Size)
    {
      this->Flush();
    }
  }

  void Flush()
  {
    const Index count = std::exchange(this->Count, 0);
    for (int variable = 0; count > 0 && variable < this->Target.ReferenceCount(); ++variable)
    {
      double* values = this->Values[variable].data();
      double& reference = this->Target.References(variable)[this->Bin];
      reference = this->Target.Weight(this->Bin) == 0 ? values[0] : reference;
      std::for_each(values, values + count, [same = reference](double& value) { value -= same; });
    }
    const double* weights = this->Products[0].data();
    this->Target.Sums(0)[this->Bin] += std::accumulate(weights, weights + count, 0.0);
    for (Index t = 1; t < Length(this->Products); ++t)
    {
      const Accumulator::Term& term = this->Target.Terms()[t];
      const double* parent = this->Products[term.Parent].data();
      const double* values = this->Values[term.Variable].data();
      double* product = this->Products[t].data();
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (Index n = 0; n < count; ++n)
      {
        product[n] = parent[n] * values[n];
        sum += product[n];
      }
      this->Target.Sums(t)[this->Bin] += sum;
    }
  }

private:
  /// Judgement: the products of so many samples stay in the cache.
  static constexpr Index Size = 64;

  Accumulator& Target;
  Index Bin;
  Index Count = 0;
  std::vector<std::array<double, Size>> Values;
  std::vector<std::array<double, Size>> Products; ///< by term
};

/// Over the distance from the wall, without the rings that have no value.
Curve CurveOf(const Profile& distances, const std::function<double(Index)>& value)
{
  Curve curve;
  for (Index ring = Length(distances) - 1; ring >= 0; --ring)
  {
    if (std::isfinite(value(ring)))
    {
      curve.Append(distances[ring], value(ring));
    }
  }
  return curve;
}
}

Rings::Rings(const Pipe& pipe, const std::vector<PipeSample>& samples, Communicator& ranks)
  : Shape(pipe)
{
  // Step 0 holds the samples on the wall.
  const auto stepOf = [&](double distance)
  {
    const double root = std::sqrt(std::min(1.0, distance / pipe.Radius));
    return static_cast<Index>(std::ceil(root * (Steps - 1)));
  };
  std::vector<double> sums(3 * Steps, 0.0);
  for (const PipeSample& sample : samples)
  {
    double* sum = &sums[3 * stepOf(sample.Distance)];
    sum[0] += sample.Volume;
    sum[1] += sample.Volume * sample.Distance;
    sum[2] += sample.Volume / sample.Depth;
  }
  ranks.Sum(sums);
  std::vector<Index> fromWall(Steps);
  Index count = 0;
  for (Index step = 0, last = -1; step < Steps; ++step)
  {
    if (const double* sum = &sums[3 * step]; step > last && sum[0] > 0)
    {
      last = step == 0 ? 0 : stepOf(sum[1] / sum[0] + RingDepth * sum[0] / sum[2]);
      ++count;
    }
    fromWall[step] = count - 1;
  }
  if (count < FewestRings)
  {
    Fail("The pipe has ", count, " rings of samples between its axis and its wall, but needs ",
      FewestRings, ". Check PipeRadius and PipeCenter in FlowSetup, and any Station.");
  }

  const auto ringOf = [&](const PipeSample& sample)
  { return count - 1 - fromWall[stepOf(sample.Distance)]; };
  this->Firsts.assign(count + 1, 0);
  Accumulator own(count, 2, { { 0, 0 } });
  for (const PipeSample& sample : samples)
  {
    ++this->Firsts[ringOf(sample) + 1];
    own.Add(ringOf(sample), sample.Volume, std::array{ sample.Distance, sample.Along }.data());
  }
  std::partial_sum(this->Firsts.begin(), this->Firsts.end(), this->Firsts.begin());
  this->Samples.resize(samples.size());
  std::vector<Index> next = this->Firsts;
  for (const PipeSample& sample : samples)
  {
    this->Samples[next[ringOf(sample)]++] = sample;
  }
  Accumulator all = own.Emptied();
  all.MergeRanks(own, ranks);
  this->Distances = all.Means(0);
  this->Spreads = all.Central({ 0, 0 });
  this->Middle = all.Mean(count - 1, 1);

  Axis& axis = this->Radius;
  axis.Centres = Apply(this->Distances, [&](double y) { return std::max(0.0, pipe.Radius - y); });
  axis.Faces = Midpoints(axis.Centres);
  axis.Faces.insert(axis.Faces.begin(), 0);
  axis.Faces.push_back(pipe.Radius);
  axis.Bounds = { 0, pipe.Radius };
}

std::pair<const PipeSample*, const PipeSample*> Rings::NearWall(Index count) const
{
  return { this->Samples.data() + this->Firsts[std::max<Index>(0, this->Count() - count)],
    this->Samples.data() + this->Samples.size() };
}

bool Rings::Read(const MeshField& field, const PipeSample& sample, double* values) const
{
  double sum = 0;
  for (int c = 0; c < field.Components; ++c)
  {
    sum += values[c] = field.Blocks[sample.Block].Get(sample.Id, c);
  }
  if (field.Turns)
  {
    Turn{ this->Shape.Radial(), this->Shape.Azimuthal(), sample.Cos, -sample.Sin }.Apply(
      values, field.Components);
  }
  return std::isfinite(sum);
}

RingMeans Rings::Average(
  const MeshField& field, double offset, bool sloping, Communicator& ranks) const
{
  const Index count = this->Count();
  const int components = field.Components;
  // After the components comes the position along the axis.
  Accumulator own(count, components + 1,
    sloping ? std::vector<Accumulator::Product>{ { 0, 1 }, { 1, 1 } }
            : std::vector<Accumulator::Product>());
  Accumulator all = own.Emptied();
  ParallelFor(count, Length(this->Samples),
    [&](Index begin, Index end)
    {
      std::vector<double> values(components + 1);
      for (Index ring = begin; ring < end; ++ring)
      {
        Batch batch(own, ring, Length(values));
        for (Index n = this->Firsts[ring]; n < this->Firsts[ring + 1]; ++n)
        {
          values.back() = this->Samples[n].Along;
          if (this->Read(field, this->Samples[n], values.data()))
          {
            batch.Add(this->Samples[n].Volume, values.data());
          }
        }
        batch.Flush();
      }
    });
  all.MergeRanks(own, ranks);

  RingMeans means{ std::vector<double>(count * components, NotANumber),
    std::vector<std::array<double, 3>>(count * components) };
  if (sloping)
  {
    const auto total = [&](const Profile& moment)
    {
      const Profile parts = Combine(moment, all.Weights(),
        [](double value, double weight) { return weight > 0 ? value * weight : 0; });
      return std::accumulate(parts.begin(), parts.end(), 0.0);
    };
    const double spread = total(all.Central({ 1, 1 }));
    const double least = total(Profile(count, std::pow(LeastLength * this->Shape.Radius, 2)));
    means.AxialSlope = spread > least ? total(all.Central({ 0, 1 })) / spread : 0;
  }
  for (int c = 0; c < components; ++c)
  {
    Curve curve = CurveOf(this->Distances, [&](Index ring) { return all.Mean(ring, c); });
    if (curve.Count() < FewestRings)
    {
      continue;
    }
    for (int round = 0; round < Rounds; ++round)
    {
      curve = CurveOf(this->Distances,
        [&](Index ring) {
          return all.Mean(ring, c) - curve.At(this->Distances[ring], 2) * this->Spreads[ring] / 2;
        });
    }
    for (Index ring = 0; ring < count; ++ring)
    {
      const double y = this->Distances[ring];
      const double mean = curve.At(y - offset);
      means.Values[ring * components + c] = all.Weight(ring) > 0 ? mean : NotANumber;
      means.Corrections[ring * components + c] = { mean - curve.At(y), -curve.At(y, 1),
        -curve.At(y, 2) / 2 };
    }
  }
  return means;
}

double Rings::GradientOverPeriod(const MeshField& scalar, double trend, Communicator& ranks) const
{
  double first = Infinity;
  double last = -Infinity;
  for (const PipeSample& sample : this->Samples)
  {
    first = std::min(first, sample.Along);
    last = std::max(last, sample.Along);
  }
  first = ranks.Minimum(first);
  last = -ranks.Minimum(-last);
  const double reach = EndShare * (last - first);
  // For each ring: all of it, its first end and its last.
  Accumulator own(3 * this->Count(), 2, { { 0, 0 }, { 1, 1 } });
  Accumulator all = own.Emptied();
  for (Index ring = 0; ring < this->Count(); ++ring)
  {
    Batch whole(own, 3 * ring, 2);
    for (Index n = this->Firsts[ring]; n < this->Firsts[ring + 1]; ++n)
    {
      const PipeSample& sample = this->Samples[n];
      if (std::array values{ 0.0, sample.Along }; this->Read(scalar, sample, values.data()))
      {
        whole.Add(sample.Volume, values.data());
        if (sample.Along <= first + reach || sample.Along >= last - reach)
        {
          own.Add(3 * ring + (sample.Along <= first + reach ? 1 : 2), sample.Volume, values.data());
        }
      }
    }
    whole.Flush();
  }
  all.MergeRanks(own, ranks);
  const std::array spreads{ all.Central({ 0, 0 }), all.Central({ 1, 1 }) };
  std::array<double, 2> rise{};
  std::array<double, 2> variance{};
  for (Index bin = 0; bin < all.BinCount(); bin += 3)
  {
    for (int n = 0; n < 2 && all.Weight(bin + 1) > 0 && all.Weight(bin + 2) > 0; ++n)
    {
      rise[n] += all.Weight(bin) * (all.Mean(bin + 2, n) - all.Mean(bin + 1, n));
      variance[n] += all.Weight(bin) * spreads[n][bin];
    }
  }
  const double gradient = rise[0] / rise[1];
  return gradient / trend > 0.5 && gradient * gradient * variance[1] > LeastTrendShare * variance[0]
    ? gradient
    : 0;
}

double Rings::WallOffset(const RingMeans& velocity) const
{
  const Pipe& pipe = this->Shape;
  const Curve speed = CurveOf(this->Distances,
    [&](Index ring)
    { return velocity.Values[3 * ring + pipe.Along] - pipe.WallVelocity[pipe.Along]; });
  double offset = 0;
  for (int round = 0; round < Rounds && speed.Count() >= FewestRings; ++round)
  {
    const double step = speed.At(-offset) / speed.At(-offset, 1);
    offset = std::clamp(offset + (std::isfinite(step) ? step : 0), -pipe.Slack, pipe.Slack);
  }
  return offset;
}

void Rings::AddTo(Accumulator& sums,
  const std::vector<std::pair<const MeshField*, const RingMeans*>>& fields,
  const std::vector<Profile>& constants) const
{
  int variables = 0;
  for (const auto& field : fields)
  {
    variables += field.first->Components;
  }
  std::atomic<Index> lost{ 0 };
  ParallelFor(this->Count(), Length(this->Samples),
    [&](Index begin, Index end)
    {
      std::vector<double> values(variables + constants.size());
      for (Index ring = begin; ring < end; ++ring)
      {
        Batch batch(sums, ring, Length(values));
        std::transform(constants.begin(), constants.end(), values.begin() + variables,
          [&](const Profile& constant) { return constant[ring]; });
        for (Index n = this->Firsts[ring]; n < this->Firsts[ring + 1]; ++n)
        {
          const PipeSample& sample = this->Samples[n];
          const double off = sample.Distance - this->Distances[ring];
          double* value = values.data();
          bool finite = true;
          for (const auto& [field, means] : fields)
          {
            finite = this->Read(*field, sample, value) && finite;
            for (int c = 0; c < field->Components; ++c, ++value)
            {
              const auto& terms = means->Corrections[ring * field->Components + c];
              *value += terms[0] + off * (terms[1] + off * terms[2]) -
                means->AxialSlope * (sample.Along - this->Middle);
            }
          }
          if (finite)
          {
            batch.Add(sample.Volume, values.data());
          }
          else
          {
            ++lost;
          }
        }
        batch.Flush();
      }
    });
  sums.LeaveOut(lost);
}
}
