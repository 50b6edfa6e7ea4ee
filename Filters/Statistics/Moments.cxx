#include "Filters/Statistics/Moments.h"

#include "Common/Core/Tiles.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Statistics/ChunkSums.h"

#include <atomic>

namespace wallflow
{
namespace
{
/// Enough slabs to keep the cores of a node busy; fewer where each needs sums of its own.
constexpr Index MostSlabs = 256;
constexpr Index MostSlabsWithOwnSums = 32;
/// A kept axis with fewer planes would leave most threads idle.
constexpr Index FewestSlabs = 4;
}

struct Moments::Workspace
{
  struct alignas(64) Aligned
  {
    Chunk Values;
  };
  Workspace(int fieldVariables, bool gradient, std::size_t terms)
    : Fields(fieldVariables)
    , Products(terms)
  {
    this->Ones.Values.fill(1);
    for (auto& field : this->Fields)
    {
      this->Variables.push_back(field.Values.data());
    }
    for (int n = 0; gradient && n <= 9; ++n)
    {
      this->Variables.push_back((n < 9 ? this->Derivatives.A[n] : this->Known.Values).data());
    }
  }

  GradientChunk Derivatives;
  Aligned Ones;  ///< the variable of term 0
  Aligned Known; ///< 1 where the gradient is finite
  std::vector<Aligned> Fields;
  std::vector<Aligned> Products;
  std::vector<double*> Variables;
};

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

Index Moments::Gather(const FlowGrid& grid, const std::vector<Field>& fields, const Index3& start,
  Index count, Workspace& work)
{
  const Index first = grid.Held().Offset(start);
  const Index bin = this->Places.Of(start);
  double* weights = work.Products[0].Values.data();
  bool unusable = false;
  VectorisedByWidth(
    [&](auto constant)
    {
      constexpr int width = decltype(constant)::value;
      Separate<width>(fields, first, count, work.Variables.data());
      for (int variable = 0; variable < this->ReferenceCount(); ++variable)
      {
        double* values = work.Variables[variable];
        const double* reference = this->References(variable) + bin;
        if (this->Places.Kept[0])
        {
          std::transform(values, values + count, reference, values, std::minus<>());
          continue;
        }
        std::transform(values, values + count, values,
          [same = *reference](double value) { return value - same; });
      }
      Metric(grid).FluidVolumes(start, count, weights);
      std::fill_n(work.Known.Values.data(), this->Method ? count : 0, 1.0);
      std::fill(weights + count, weights + Padded(count), 0.0);
      for (double* values : work.Variables)
      {
        std::fill(values + count, values + Padded(count), 0.0);
      }
      unusable = AnyNonFinite<width>(work.Variables, Padded(count));
    });

  Index nonFinite = 0;
  for (Index n = 0; unusable && n < count; ++n)
  {
    const auto lost = std::find_if(work.Variables.begin(), work.Variables.end(),
      [n](const double* values) { return !IsFinite(values[n]); });
    const bool ofField = lost - work.Variables.begin() < this->FieldVariables;
    nonFinite += ofField && grid.IsFluid(first + n) ? 1 : 0;
    weights[n] = ofField ? 0 : weights[n];
    for (Index variable = ofField ? 0 : this->FieldVariables;
         lost != work.Variables.end() && variable < Length(work.Variables); ++variable)
    {
      work.Variables[variable][n] = 0;
    }
  }
  return nonFinite;
}

void Moments::AddChunk(Index count, double* sums, Workspace& work) const
{
  const std::vector<Term>& terms = this->Terms();
  VectorisedByWidth(
    [&](auto constant)
    {
      constexpr int width = decltype(constant)::value;
      const Index padded = Padded(count);
      for (Index t = 0; t < Length(terms); ++t)
      {
        const Term& term = terms[t];
        double* product = work.Products[t].Values.data();
        const double* parent = work.Products[term.Parent].Values.data();
        const double* values = t == 0 ? work.Ones.Values.data() : work.Variables[term.Variable];
        double* target = sums + t * this->BinCount();
        const auto multiply = [=](Index n, Lanes<width>& result)
        {
          Lanes<width> factor;
          wallflow::Load(parent + n, result);
          wallflow::Load(values + n, factor);
          result *= factor;
        };
        const auto multiplyAndKeep = [=](Index n, Lanes<width>& result)
        {
          multiply(n, result);
          std::memcpy(product + n, &result, sizeof(result));
        };
        // Products that nothing builds on are never stored.
        if (!this->Places.Kept[0])
        {
          *target += term.HasChildren ? SumInLanes<width>(padded, multiplyAndKeep)
                                      : SumInLanes<width>(padded, multiply);
          continue;
        }
#pragma omp simd
        for (Index n = 0; n < count; ++n)
        {
          target[n] += parent[n] * values[n];
        }
        if (term.HasChildren)
        {
          std::transform(parent, parent + count, values, product, std::multiplies<>());
        }
      }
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
  const int outer = merit(2) >= merit(1) ? 2 : 1;
  const Index slabs = std::min(box.Size(outer), kept[outer] ? MostSlabs : MostSlabsWithOwnSums);
  std::atomic<Index> nonFinite{ 0 };
  const auto addSlabs = [&](Index begin, Index end, Accumulator& sums)
  {
    Workspace work(this->FieldVariables, derivative.has_value(), this->Terms().size());
    const auto edge = [&](Index n) { return box.Begin[outer] + box.Size(outer) * n / slabs; };
    for (Index slab = begin; slab < end; ++slab)
    {
      ForEachChunk(box.With(outer, edge(slab), edge(slab + 1)),
        [&](const Index3& start, Index count)
        {
          if (derivative)
          {
            derivative->Compute(start, count, work.Derivatives);
          }
          if (const Index found = this->Gather(grid, fields, start, count, work))
          {
            nonFinite += found;
          }
          this->AddChunk(count, sums.Sums(0) + this->Places.Of(start), work);
        });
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
