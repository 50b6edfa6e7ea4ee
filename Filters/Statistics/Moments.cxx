#include "Filters/Statistics/Moments.h"

#include "Common/Core/Tiles.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Grid/TermSums.h"
#include "Filters/Statistics/ChunkSums.h"

#include <atomic>
#include <thread>
#include <utility>

namespace wallflow
{
namespace
{
/// Enough slabs to keep the cores of a node busy; fewer where each needs sums of its own.
constexpr Index MostSlabs = 256;
constexpr Index MostSlabsWithOwnSums = 32;
/// A kept axis with fewer planes would leave most threads idle.
constexpr Index FewestSlabs = 4;
/// Judgement: of a tile, so that a stencil reads few rows beyond it.
constexpr Index FewestRows = 8;
static_assert(ChunkLength == TermSums::Capacity);

/// Gathers chunks of rows as the variables of some sums. Short rows with the same bins share a
/// batch.
class Collector
{
public:
  Collector(const FlowGrid& grid, const std::vector<Field>& fields, int fieldVariables,
    const GradientOperator* derivative, const Bins& bins, Accumulator& target)
    : Grid(grid)
    , Fields(fields)
    , Derivative(derivative)
    , Places(bins)
    , Target(target)
    , Values(fieldVariables)
    , Variables(this->ListVariables())
    , Ends(this->Variables)
    , Sums(target, this->Variables, this->Weights.data())
  {
    this->Known.fill(1);
  }

  void Add(const Index3& start, Index count)
  {
    const Index bin = this->Places.Of(start);
    if (bin != this->Bin || count != this->RowLength || this->Filled + count > ChunkLength)
    {
      this->AddBatch();
    }
    this->Bin = bin;
    this->RowLength = count;
    this->Firsts.push_back(this->Grid.Held().Offset(start));
    if (this->Derivative)
    {
      this->Derivative->Compute(start, count, this->Filled > 0 ? this->Further : this->Gradient);
    }
    VectorisedByWidth([&](auto width) { this->Gather<decltype(width)::value>(start, count); });
    this->Filled += count;
  }

  /// Completes the sums so far. Returns how many samples were left out since the last call.
  Index Flush()
  {
    this->AddBatch();
    this->Sums.Flush();
    return std::exchange(this->NonFinite, 0);
  }

private:
  std::vector<double*> ListVariables()
  {
    std::vector<double*> variables;
    for (auto& values : this->Values)
    {
      variables.push_back(values.data());
    }
    for (int n = 0; this->Derivative && n <= 9; ++n)
    {
      variables.push_back(n < 9 ? this->Gradient.A[n].data() : this->Known.data());
    }
    return variables;
  }

  template <int Width>
  void Gather(const Index3& start, Index count)
  {
    const Index filled = this->Filled;
    for (Index variable = 0; variable < Length(this->Values); ++variable)
    {
      this->Ends[variable] = this->Variables[variable] + filled;
    }
    Separate<Width>(this->Fields, this->Firsts.back(), count, this->Ends.data());
    for (int variable = 0; variable < this->Target.ReferenceCount(); ++variable)
    {
      double* values = this->Ends[variable];
      const double* reference = this->Target.References(variable) + this->Bin;
      if (this->Places.Kept[0])
      {
        std::transform(values, values + count, reference, values, std::minus<>());
        continue;
      }
      std::transform(
        values, values + count, values, [same = *reference](double value) { return value - same; });
    }
    Metric(this->Grid).FluidVolumes(start, count, &this->Weights[filled]);
    for (Index n = 0; this->Derivative && filled > 0 && n < count; ++n)
    {
      for (int m = 0; m < 9; ++m)
      {
        this->Gradient.A[m][filled + n] = this->Further.A[m][n];
      }
    }
  }

  void LeaveOutNonFinite(Index count)
  {
    const std::vector<double*>& all = this->Variables;
    for (Index n = 0; n < count; ++n)
    {
      const auto lost = std::find_if(
        all.begin(), all.end(), [n](const double* values) { return !IsFinite(values[n]); });
      if (lost == all.end())
      {
        continue;
      }
      const bool ofField = lost - all.begin() < Length(this->Values);
      const Index sample = this->Firsts[n / this->RowLength] + n % this->RowLength;
      this->NonFinite += ofField && this->Grid.IsFluid(sample) ? 1 : 0;
      this->Weights[n] = ofField ? 0 : this->Weights[n];
      std::for_each(all.begin() + (ofField ? 0 : Length(this->Values)), all.end(),
        [n](double* values) { values[n] = 0; });
    }
  }

  void AddBatch()
  {
    const Index count = std::exchange(this->Filled, 0);
    if (count == 0)
    {
      return;
    }
    Index spoilt = count; // from where the flags may have been set to 0, by padding or by mending
    this->Sums.Add(this->Bin, this->Places.Kept[0] ? this->RowLength : 1, count,
      [this, &spoilt] { this->LeaveOutNonFinite(std::exchange(spoilt, 0)); });
    std::fill(this->Known.begin() + spoilt,
      this->Known.begin() + std::min(ChunkLength, count + WidestVector), 1.0);
    this->Firsts.clear();
  }

  GradientChunk Gradient;
  GradientChunk Further; ///< of a row that is not the batch's first
  TermSums::Batch Weights;
  TermSums::Batch Known; ///< 1 where the gradient is finite
  const FlowGrid& Grid;
  const std::vector<Field>& Fields;
  const GradientOperator* Derivative;
  const Bins& Places;
  Accumulator& Target;
  std::vector<TermSums::Batch> Values; ///< of the fields
  std::vector<double*> Variables;
  std::vector<double*> Ends; ///< where the next row goes
  TermSums Sums;
  std::vector<Index> Firsts; ///< the first sample of each row in the batch
  Index Bin = 0;
  Index RowLength = 0;
  Index Filled = 0;
  Index NonFinite = 0;
};
}

Moments::Moments(const Bins& bins, int variables, const std::vector<Product>& products,
  const std::optional<DerivativeMethod>& gradient)
  : Accumulator(bins.Count(), variables + (gradient ? 9 : 0), products, gradient ? 9 : 0)
  , Places(bins)
  , FieldVariables(variables)
  , Method(gradient)
{
}

void Moments::ChooseReferences(
  const FlowGrid& grid, const std::vector<Field>& fields, const Box& box)
{
  // Any sample of a bin is near enough to its mean, and takes no pass over the field to find.
  const auto adopts = [&](Index bin, const Index3& at)
  {
    const Index sample = grid.Held().Offset(at);
    bool usable = grid.IsFluid(sample);
    int variable = 0;
    for (const Field& field : fields)
    {
      for (int c = 0; usable && c < field.Components; ++c)
      {
        usable = std::isfinite(field.Get(sample, c));
        this->References(variable++)[bin] = usable ? field.Get(sample, c) : 0;
      }
    }
    return usable;
  };
  Box firsts = box;
  for (int axis = 0; axis < 3; ++axis)
  {
    firsts.End[axis] = this->Places.Kept[axis] ? box.End[axis] : box.Begin[axis] + 1;
  }
  ForEachTile(firsts,
    [&](const Box& tile)
    {
      ForEachSample(tile,
        [&](const Index3& first)
        {
          const Index bin = this->Places.Of(first);
          if (this->Weight(bin) == 0 && !adopts(bin, first))
          {
            bool found = false;
            ForEachSample(this->Places.SamplesWith(first).Intersect(box),
              [&](const Index3& at) { found = found || adopts(bin, at); });
          }
        });
    });
}

void Moments::AddBox(const FlowGrid& grid, const std::vector<Field>& fields, const Box& part)
{
  int variables = 0;
  for (const Field& field : fields)
  {
    variables += field.Components;
  }
  if (variables != this->FieldVariables)
  {
    Fail("The input's arrays change between time steps, so they cannot be averaged.");
  }
  std::optional<GradientOperator> derivative;
  if (this->Method)
  {
    derivative.emplace(grid, fields[0], *this->Method);
  }
  const Box box = part.Intersect(this->Places.Region);
  if (box.Empty())
  {
    return;
  }
  if (this->ReferenceCount() > 0)
  {
    this->ChooseReferences(grid, fields, box);
  }

  // Each task takes a slab. Slabs of a kept axis have bins of their own; others need private sums.
  const std::array<bool, 3>& kept = this->Places.Kept;
  const auto merit = [&](int axis)
  { return std::pair(kept[axis] && box.Size(axis) >= FewestSlabs, box.Size(axis)); };
  const int across = merit(2) >= merit(1) ? 2 : 1;
  const int outer =
    kept[0] && !kept[across] && box.Size(0) >= FewestSlabs * ChunkLength ? 0 : across;
  const Index unit = outer == 0 ? ChunkLength : 1;
  const Index units = (box.Size(outer) + unit - 1) / unit;
  // A stencil finds its neighbours in the cache if a few rows go through several planes. The sums
  // of a plane do not depend on how many those are.
  const bool inTiles = derivative && kept[outer] && outer > 0;
  const Index cores = std::max(1U, std::thread::hardware_concurrency());
  const Index depth = inTiles ? std::clamp<Index>(units / (2 * cores), 1, StencilTiles.Planes) : 1;
  const Index slabs = std::min(units / depth, kept[outer] ? MostSlabs : MostSlabsWithOwnSums);
  std::atomic<Index> nonFinite{ 0 };
  const auto addSlabs = [&](Index begin, Index end, Accumulator& sums)
  {
    Collector collector(
      grid, fields, this->FieldVariables, derivative ? &*derivative : nullptr, this->Places, sums);
    const auto edge = [&](Index n) { return box.Begin[outer] + units * n / slabs * unit; };
    const auto add = [&](const Index3& start, Index count) { collector.Add(start, count); };
    for (Index slab = begin; slab < end; ++slab)
    {
      const Box own = box.Intersect(box.With(outer, edge(slab), edge(slab + 1)));
      if (inTiles)
      {
        const int along = ThirdAxis(0, outer);
        const Index rows = std::max(FewestRows, StencilTiles.Samples / own.Size(0));
        for (Index row = own.Begin[along]; row < own.End[along]; row += rows)
        {
          for (Index plane = own.Begin[outer]; plane < own.End[outer]; ++plane)
          {
            ForEachChunk(
              own.Intersect(own.With(along, row, row + rows).With(outer, plane, plane + 1)), add);
            nonFinite += collector.Flush();
          }
        }
        continue;
      }
      // Rows with the same bins follow each other.
      const Index step = kept[1] && !kept[2] ? 1 : own.Size(1);
      for (Index j = own.Begin[1]; j < own.End[1]; j += step)
      {
        ForEachChunk(own.With(1, j, j + step), add);
      }
      nonFinite += collector.Flush();
    }
  };
  if (kept[outer])
  {
    ParallelFor(slabs, box.Count(), [&](Index begin, Index end) { addSlabs(begin, end, *this); });
  }
  else
  {
    this->AddInParallel(
      slabs, box.Count(), [&](Index slab, Accumulator& sums) { addSlabs(slab, slab + 1, sums); });
  }
  this->LeaveOut(nonFinite);
}

bool Moments::AddSnapshot(const FlowGrid& grid, const std::vector<Field>& fields,
  const std::function<void(Accumulator&)>& prepare)
{
  Moments part = *this;
  part.Clear();
  part.AddBox(grid, fields, grid.Owned());
  const bool leftOut = part.NonFinite() > 0;
  part.Reweigh(grid.Weight);
  this->MergeRanks(std::move(part), *grid.Ranks, prepare);
  return leftOut;
}

void Shift(Accumulator& sums, int variable, double amount)
{
  if (sums.ReferenceCount() == 0)
  {
    double* totals = sums.Sums(1 + variable);
    std::transform(totals, totals + sums.BinCount(), sums.Sums(0), totals,
      [&](double total, double weight) { return total + amount * weight; });
    return;
  }
  double* references = sums.References(variable);
  std::for_each(references, references + sums.BinCount(), [&](double& value) { value += amount; });
}
}
