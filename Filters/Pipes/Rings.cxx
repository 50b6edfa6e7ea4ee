#include "Filters/Pipes/Rings.h"

#include "Common/Core/ParallelFor.h"
#include "Filters/Grid/Curve.h"
#include "Filters/Grid/TermSums.h"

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

/// Judgement: a ring's samples lie scattered in their arrays, so each is fetched this far ahead.
constexpr Index FetchAhead = 24;

/// Adds a ring's samples to an accumulator, many at a time.
class Batch
{
public:
  Batch(const Pipe& pipe, Accumulator& sums, Index variables)
    : Shape(pipe)
    , Target(sums)
    , Values(variables)
    , Sums(sums, this->ListValues(), this->Weights.data())
  {
  }

  /// Calls fill(), which must give all variables, for each batch of some samples. Returns how many
  /// samples were left out as not finite.
  template <typename Fill>
  Index Add(Index bin, const PipeSample* begin, const PipeSample* end, const Fill& fill)
  {
    Index lost = 0;
    bool hasReferences = this->Target.Weight(bin) != 0;
    for (this->Samples = begin; this->Samples < end; this->Samples += this->Count)
    {
      this->Left = end - this->Samples;
      this->Count = std::min(TermSums::Capacity, this->Left);
      fill();
      this->Set(this->Weights, [](const PipeSample& sample) { return sample.Volume; });
      hasReferences = hasReferences || this->ChooseReferences(bin);
      for (int variable = 0; variable < this->Target.ReferenceCount(); ++variable)
      {
        double* values = this->Values[variable].data();
        std::for_each(values, values + this->Count,
          [same = this->Target.References(variable)[bin]](double& value) { value -= same; });
      }
      this->Sums.Add(bin, 1, this->Count, [&] { lost += this->LeaveOutNonFinite(); });
    }
    this->Sums.Flush();
    return lost;
  }

  /// Gives the variables from `first` on a field's cylindrical components.
  void Read(const MeshField& field, int first)
  {
    const int components = field.Components;
    TermSums::Batch* targets = &this->Values[first];
    for (Index n = 0; n < this->Count; ++n)
    {
      const PipeSample& ahead = this->Samples[std::min(n + FetchAhead, this->Left - 1)];
      const Field& coming = field.Blocks[ahead.Block];
      __builtin_prefetch(static_cast<const char*>(coming.Data) + ahead.Id * coming.TupleBytes());
      const PipeSample& sample = this->Samples[n];
      for (int c = 0; c < components; ++c)
      {
        targets[c][n] = field.Blocks[sample.Block].Get(sample.Id, c);
      }
    }
    const int radial = this->Shape.Radial();
    const int azimuthal = this->Shape.Azimuthal();
    for (Index n = 0; field.Turns && components == 3 && n < this->Count; ++n)
    {
      const Vector3 turned = Turn{ 0, 1, this->Samples[n].Cos, -this->Samples[n].Sin }(
        { targets[radial][n], targets[azimuthal][n], 0 });
      targets[radial][n] = turned[0];
      targets[azimuthal][n] = turned[1];
    }
    for (Index n = 0; field.Turns && components > 3 && n < this->Count; ++n)
    {
      std::array<double, 9> tensor{};
      std::transform(targets, targets + components, tensor.begin(),
        [n](const TermSums::Batch& values) { return values[n]; });
      Turn{ radial, azimuthal, this->Samples[n].Cos, -this->Samples[n].Sin }.Apply(
        tensor.data(), components);
      for (int c = 0; c < components; ++c)
      {
        targets[c][n] = tensor[c];
      }
    }
  }
  ///@{
  /// Sets a variable to of(sample), or adds that to it.
  template <typename Of>
  void Set(int variable, const Of& of)
  {
    this->Set(this->Values[variable], of);
  }
  template <typename Of>
  void Raise(int variable, const Of& of)
  {
    double* values = this->Values[variable].data();
    std::transform(this->Samples, this->Samples + this->Count, values, values,
      [of](const PipeSample& sample, double value) { return value + of(sample); });
  }
  ///@}

private:
  std::vector<double*> ListValues()
  {
    std::vector<double*> list(this->Values.size());
    std::transform(this->Values.begin(), this->Values.end(), list.begin(),
      [](TermSums::Batch& values) { return values.data(); });
    return list;
  }
  template <typename Of>
  void Set(TermSums::Batch& values, const Of& of) const
  {
    std::transform(this->Samples, this->Samples + this->Count, values.begin(), of);
  }
  bool IsFinite(Index n) const
  {
    return std::all_of(this->Values.begin(), this->Values.end(),
      [n](const TermSums::Batch& values) { return std::isfinite(values[n]); });
  }
  bool ChooseReferences(Index bin)
  {
    Index n = 0;
    while (n < this->Count && !this->IsFinite(n))
    {
      ++n;
    }
    for (int variable = 0; n < this->Count && variable < this->Target.ReferenceCount(); ++variable)
    {
      this->Target.References(variable)[bin] = this->Values[variable][n];
    }
    return n < this->Count;
  }
  Index LeaveOutNonFinite()
  {
    Index lost = 0;
    for (Index n = 0; n < this->Count; ++n)
    {
      if (!this->IsFinite(n))
      {
        ++lost;
        this->Weights[n] = 0;
        for (TermSums::Batch& values : this->Values)
        {
          values[n] = 0;
        }
      }
    }
    return lost;
  }

  TermSums::Batch Weights{};
  const Pipe& Shape;
  Accumulator& Target;
  std::vector<TermSums::Batch> Values;
  TermSums Sums;
  const PipeSample* Samples = nullptr; ///< those of the batch
  Index Count = 0;
  Index Left = 0; ///< in the ring, with those of the batch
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
      Batch batch(this->Shape, own, components + 1);
      for (Index ring = begin; ring < end; ++ring)
      {
        batch.Add(ring, this->FirstOf(ring), this->FirstOf(ring + 1),
          [&]
          {
            batch.Read(field, 0);
            batch.Set(components, [](const PipeSample& sample) { return sample.Along; });
          });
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
  ParallelFor(this->Count(), Length(this->Samples),
    [&](Index begin, Index end)
    {
      Batch whole(this->Shape, own, 2);
      for (Index ring = begin; ring < end; ++ring)
      {
        whole.Add(3 * ring, this->FirstOf(ring), this->FirstOf(ring + 1),
          [&]
          {
            whole.Read(scalar, 0);
            whole.Set(1, [](const PipeSample& sample) { return sample.Along; });
          });
        for (const PipeSample* at = this->FirstOf(ring); at != this->FirstOf(ring + 1); ++at)
        {
          const bool atFirst = at->Along <= first + reach;
          if (std::array values{ 0.0, at->Along };
              (atFirst || at->Along >= last - reach) && this->Read(scalar, *at, values.data()))
          {
            own.Add(3 * ring + (atFirst ? 1 : 2), at->Volume, values.data());
          }
        }
      }
    });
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
      Batch batch(this->Shape, sums, variables + Length(constants));
      const auto fill = [&](Index ring)
      {
        int variable = 0;
        for (const auto& [field, means] : fields)
        {
          batch.Read(*field, variable);
          for (int c = 0; c < field->Components; ++c)
          {
            batch.Raise(variable++,
              [terms = means->Corrections[ring * field->Components + c], slope = means->AxialSlope,
                distance = this->Distances[ring], middle = this->Middle](const PipeSample& sample)
              {
                const double off = sample.Distance - distance;
                return terms[0] + off * (terms[1] + off * terms[2]) -
                  slope * (sample.Along - middle);
              });
          }
        }
        for (const Profile& constant : constants)
        {
          // Where the gradient is unknown, the samples still count.
          const double same = std::isfinite(constant[ring]) ? constant[ring] : 0;
          batch.Set(variable++, [same](const PipeSample&) { return same; });
        }
      };
      for (Index ring = begin; ring < end; ++ring)
      {
        lost += batch.Add(ring, this->FirstOf(ring), this->FirstOf(ring + 1), [&] { fill(ring); });
        for (Index n = 0; n < Length(constants); ++n)
        {
          sums.Sums(1 + variables + n)[ring] += 0 * constants[n][ring]; // and its mean stays NaN
        }
      }
    });
  sums.LeaveOut(lost);
}
}
