#include "Filters/Grid/TermSums.h"

#include "Common/Core/Lanes.h"

#include <utility>

namespace wallflow
{
namespace
{
constexpr Index SumLanes = WidestVector;
static_assert(TermSums::Capacity % SumLanes == 0);

/// Calls visit(n) with each number below Count, as an integral_constant.
template <int... Numbers, typename Visit>
void Unrolled(std::integer_sequence<int, Numbers...>, Visit&& visit)
{
  (visit(std::integral_constant<int, Numbers>()), ...);
}
template <int Count, typename Visit>
void Unrolled(Visit&& visit)
{
  Unrolled(std::make_integer_sequence<int, Count>(), visit);
}
}

TermSums::TermSums(Accumulator& target, const std::vector<double*>& variables, double* weights)
  : Target(target)
  , TermCount(Length(target.Terms()))
  , Variables(variables)
  , Weights(weights)
  , Ones()
  , Waiting(SumLanes * (this->TermCount + 1), 0.0)
  , Trial(this->Waiting)
{
  this->Ones.fill(1);
  std::vector<int> depths{ 0 };
  for (Index term = 1; term < this->TermCount; ++term)
  {
    depths.push_back(depths[target.Terms()[term].Parent] + 1);
  }
  this->Products.resize(1 + *std::max_element(depths.begin(), depths.end()));
  this->Plan(0, 0);
}

void TermSums::Plan(int term, int depth)
{
  const std::vector<Accumulator::Term>& terms = this->Target.Terms();
  this->Passes.push_back({ depth > 0 ? this->Products[depth - 1].data() : this->Weights,
    depth > 0 ? this->Variables[terms[term].Variable] : this->Ones.data(),
    this->Products[depth].data(), false, term, 0, {}, {} });
  const std::size_t first = this->Passes.size() - 1;
  for (int leaf = term + 1; leaf < this->TermCount; ++leaf)
  {
    if (terms[leaf].Parent != term || terms[leaf].HasChildren)
    {
      continue;
    }
    if (Pass more = this->Passes.back(); more.LeafCount == MostLeaves)
    {
      more.Term = static_cast<int>(this->TermCount);
      more.LeafCount = 0;
      this->Passes.push_back(more);
    }
    Pass& pass = this->Passes.back();
    pass.LeafFactors[pass.LeafCount] = this->Variables[terms[leaf].Variable];
    pass.LeafTerms[pass.LeafCount++] = leaf;
  }
  for (int child = term + 1; child < this->TermCount; ++child)
  {
    if (terms[child].Parent == term && terms[child].HasChildren)
    {
      this->Passes[first].KeepsProduct = true;
      this->Plan(child, depth + 1);
    }
  }
}

Index TermSums::Pad(Index count) const
{
  const Index padded = (count + SumLanes - 1) / SumLanes * SumLanes;
  for (Index n = count; n < padded; ++n)
  {
    this->Weights[n] = 0;
    for (double* values : this->Variables)
    {
      values[n] = 0;
    }
  }
  return padded;
}

bool TermSums::AreFinite(Index padded) const
{
  std::int64_t lost = 0;
  Vectorised(
    [&]
    {
      std::int64_t any = 0;
      for (const double* values : this->Variables)
      {
        for (Index n = 0; n < padded; ++n)
        {
          any |= IsFinite(values[n]) ? 0 : 1;
        }
      }
      lost = any;
    });
  return lost == 0;
}

template <int Width, int Leaves>
void TermSums::SumInLanes(const Pass& pass, Index count, const double* before, double* after)
{
  constexpr int parts = SumLanes / Width;
  const Pass own = pass; // which no store can change
  std::array<std::array<Lanes<Width>, parts>, 1 + Leaves> sums;
  Unrolled<(1 + Leaves) * parts>([&](auto m) { sums[m / parts][m % parts] = Lanes<Width>{}; });
  for (Index first = 0; first < count; first += SumLanes)
  {
    Unrolled<parts>(
      [&](auto part)
      {
        const Index n = first + part * Width;
        Lanes<Width> product;
        Lanes<Width> factor;
        Load(own.Parent + n, product);
        Load(own.Factor + n, factor);
        product *= factor;
        if (own.KeepsProduct)
        {
          std::memcpy(own.Product + n, &product, sizeof(product));
        }
        sums[0][part] += product;
        Unrolled<Leaves>(
          [&](auto leaf)
          {
            Load(own.LeafFactors[leaf] + n, factor);
            AddProduct(product, factor, sums[1 + leaf][part]);
          });
      });
  }
  Unrolled<(1 + Leaves) * parts>(
    [&](auto m)
    {
      const int term = m < parts ? own.Term : own.LeafTerms[std::max(0, m / parts - 1)];
      const Index place = SumLanes * term + m % parts * Width;
      Lanes<Width> total;
      Load(before + place, total);
      total += sums[m / parts][m % parts];
      std::memcpy(after + place, &total, sizeof(total));
    });
}

void TermSums::WaitFor(Index first, Index bins)
{
  if (first != this->FirstBin || bins != this->WaitingBins)
  {
    this->Flush();
  }
  this->FirstBin = first;
  this->WaitingBins = bins;
}

bool TermSums::TryOneBin(Index padded)
{
  bool finite = true;
  VectorisedByWidth(
    [&](auto constant)
    {
      constexpr int width = decltype(constant)::value;
      for (const Pass& pass : this->Passes)
      {
        Unrolled<MostLeaves + 1>(
          [&](auto leaves)
          {
            if (pass.LeafCount == leaves)
            {
              SumInLanes<width, decltype(leaves)::value>(
                pass, padded, this->Waiting.data(), this->Trial.data());
            }
          });
      }
      // The sums of the variables themselves show any such value, also one of weight 0.
      Lanes<width> total{};
      for (Index n = SumLanes; n < SumLanes * (1 + Length(this->Variables)); n += width)
      {
        Lanes<width> sums;
        Load(&this->Trial[n], sums);
        total += sums;
      }
      Unrolled<width>([&](auto lane) { finite = finite && IsFinite(total[lane()]); });
    });
  return finite;
}

void TermSums::Add(Index first, Index length, Index count, const std::function<void()>& mend)
{
  const Index padded = this->Pad(count);
  if (length > 1)
  {
    if (!this->AreFinite(padded))
    {
      mend();
    }
    return this->AddRows(first, length, count);
  }
  this->WaitFor(first, 1);
  this->WaitingLanes = SumLanes;
  if (!this->TryOneBin(padded))
  {
    mend();
    this->TryOneBin(padded);
  }
  std::swap(this->Waiting, this->Trial);
}

void TermSums::AddRows(Index first, Index length, Index count)
{
  // A single row has nothing to wait for.
  const bool waits = count > length;
  if (waits)
  {
    this->WaitFor(first, length);
    this->WaitingLanes = std::max(this->WaitingLanes, count);
    this->Waiting.resize(Capacity * (this->TermCount + 1));
  }
  double* sums = waits ? this->Waiting.data() : this->Target.Sums(0) + first;
  const Index stride = waits ? Capacity : this->Target.BinCount();
  VectorisedByWidth(
    [&](auto width)
    {
      const auto add = [count](const double* parent, const double* factor, double* target)
      {
#pragma omp simd
        for (Index n = 0; n < count; ++n)
        {
          target[n] = MultiplyAdd<decltype(width)::value>(parent[n], factor[n], target[n]);
        }
      };
      for (const Pass& pass : this->Passes)
      {
        if (pass.Term < this->TermCount)
        {
          add(pass.Parent, pass.Factor, sums + pass.Term * stride);
          std::transform(
            pass.Parent, pass.Parent + count, pass.Factor, pass.Product, std::multiplies<>());
        }
        for (int leaf = 0; leaf < pass.LeafCount; ++leaf)
        {
          add(pass.Product, pass.LeafFactors[leaf], sums + pass.LeafTerms[leaf] * stride);
        }
      }
    });
}

void TermSums::Flush()
{
  const Index bins = std::exchange(this->WaitingBins, 0);
  const Index used = std::exchange(this->WaitingLanes, 0);
  for (Index term = 0; term < this->TermCount && bins > 0; ++term)
  {
    double* lanes = &this->Waiting[term * (bins > 1 ? Capacity : SumLanes)];
    for (Index bin = 0; bin < bins; ++bin)
    {
      double sum = 0;
      for (Index lane = bin; lane < used; lane += bins)
      {
        sum += std::exchange(lanes[lane], 0);
      }
      this->Target.Sums(term)[this->FirstBin + bin] += sum;
    }
  }
  std::fill_n(&this->Waiting[SumLanes * this->TermCount], SumLanes, 0.0); // what was summed twice
}
}
