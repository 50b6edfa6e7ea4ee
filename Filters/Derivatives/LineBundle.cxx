#include "Filters/Derivatives/LineBundle.h"

#include "Common/Core/Lanes.h"

namespace wallflow
{
namespace
{
constexpr Index Bundled = LineBundle::Size;
using Targets = std::array<double*, 3>;

/// A full bundle of lines that are runs of memory, each at least as long as a vector.
template <typename Real>
void CopyRuns(const Real* first, Index laneStep, Index samples, const Targets& targets)
{
  VectorisedByWidth(
    [=](auto constant)
    {
      constexpr int width = decltype(constant)::value;
      const Targets to = targets;
      for (Index lane = 0; lane < Bundled; lane += width)
      {
        const Real* lines = first + lane * laneStep;
        std::array<Lanes<width>, 3> bases;
        for (int c = 0; c < 3; ++c)
        {
          std::array<Real, width> firsts;
          for (int line = 0; line < width; ++line)
          {
            firsts[line] = lines[line * laneStep + c];
          }
          Load(firsts.data(), bases[c]);
        }
        for (Index from = 0; from < samples; from += width)
        {
          const Index n = std::min(from, samples - width);
#pragma GCC unroll 3
          for (int part = 0; part < 3 * width; part += width)
          {
            std::array<Lanes<width>, width> square;
#pragma GCC unroll 8
            for (int line = 0; line < width; ++line)
            {
              Load(lines + line * laneStep + 3 * n + part, square[line]);
            }
            Transpose(square);
#pragma GCC unroll 8
            for (int m = 0; m < width; ++m)
            {
              const int c = (part + m) % 3;
              Store(square[m] - bases[c], to[c] + (n + (part + m) / 3) * Bundled + lane);
            }
          }
        }
      }
    });
}

/// A full bundle of lines that are neighbours in memory.
template <typename Real>
void CopyNeighbours(const Real* first, Index step, Index samples, const Targets& targets)
{
  VectorisedByWidth(
    [=](auto width)
    {
      using Samples = Triples<decltype(width)::value>;
      const Targets to = targets;
      for (Index n = 0; n < samples; ++n)
      {
        const Real* row = first + n * step;
        Prefetch(row + 3 * Bundled, 3 * Bundled); // for the next bundle
        for (Index lane = 0; lane < Bundled; lane += width)
        {
          (Samples(row + 3 * lane) - Samples(first + 3 * lane))
            .StoreComponents(to, n * Bundled + lane);
        }
      }
    });
}
}

LineBundle::LineBundle(int direction, Index samples, Index length)
  : Direction(direction)
  , Samples(samples)
  , Stride((length + 2) * Bundled)
  , Memory(NewScratch<double>(4 * this->Stride))
{
}

template <typename Real>
void LineBundle::Copy(const Real* first, Index step, Index laneStep, int count)
{
  const Targets targets{ this->Values(0), this->Values(1), this->Values(2) };
  for (int lane = 0; lane < count; ++lane)
  {
    std::copy_n(first + lane * laneStep, 3, this->Lines[lane].First.begin());
  }
  if (step == 3 && count == Bundled && this->Samples >= WidestVector)
  {
    return CopyRuns(first, laneStep, this->Samples, targets);
  }
  if (laneStep == 3 && count == Bundled)
  {
    return CopyNeighbours(first, step, this->Samples, targets);
  }
  for (Index n = 0; n < this->Samples; ++n)
  {
    for (int lane = 0; lane < Bundled; ++lane)
    {
      for (int c = 0; c < 3; ++c)
      {
        targets[c][n * Bundled + lane] =
          lane < count ? first[n * step + lane * laneStep + c] - this->Lines[lane].First[c] : 0;
      }
    }
  }
}

void LineBundle::SumLines()
{
  VectorisedByWidth(
    [&](auto width)
    {
      using Vector = Lanes<decltype(width)::value>;
      for (int first = 0; first < Bundled; first += width)
      {
        std::array<Vector, 3> sums{};
        for (Index n = 0; n < this->Samples; ++n)
        {
#pragma GCC unroll 3
          for (int c = 0; c < 3; ++c)
          {
            Vector term;
            Load(this->Values(c) + n * Bundled + first, term);
            sums[c] += term;
          }
        }
        for (int lane = 0; lane < width; ++lane)
        {
          this->Lines[first + lane].Sum = { sums[0][lane], sums[1][lane], sums[2][lane] };
        }
      }
    });
}

void LineBundle::Gather(const LineBlock& block, const Index3& start, int laneAxis, int count)
{
  const Index first = block.Layout.Offset(start);
  const Index step = StepAlong(block.Layout, this->Direction);
  const Index laneStep = StepAlong(block.Layout, laneAxis);
  this->Lines.fill(Line());
  Dispatch(block.Values.Type,
    [&](auto real)
    { this->Copy(block.Values.Tuple<decltype(real)>(first), 3 * step, 3 * laneStep, count); });
  this->SumLines();
  for (int lane = 0; lane < count; ++lane)
  {
    Line& line = this->Lines[lane];
    Index solids = 0;
    for (Index n = block.Fluid ? block.Lines.Size(this->Direction) : 0; n-- > 0;)
    {
      solids += block.Fluid[first + n * step + lane * laneStep] == 0 ? 1 : 0;
    }
    line.Solids = solids;
    line.Usable = solids == 0 && IsFinite(line.Sum[0] + line.Sum[1] + line.Sum[2]);
    if (!line.Usable)
    {
      this->Fill(lane, 0);
    }
  }
}

void LineBundle::Fill(int lane, double value) const
{
  for (int c = 0; c < 3; ++c)
  {
    for (Index n = 0; n < this->Samples; ++n)
    {
      this->Values(c)[n * Bundled + lane] = value;
    }
  }
}
}
