#include "Filters/Setup/VelocityEvidence.h"

#include "Filters/Grid/Sampling.h"

namespace wallflow
{
namespace
{
/// Judgements: so many lines, or samples, give a mean square to about 10 %. The limits that it is
/// held to are factors of 2 and more.
constexpr Index LinesJudged = 256;
constexpr Index SamplesJudged = 4096;

/// False if a sample's neighbours are not all at hand, in the fluid and finite.
bool Differentiate(
  const FlowGrid& grid, const Field& stored, const Index3& at, DivergenceSums::Gradients& gradients)
{
  const Box& held = grid.Held();
  const Index sample = held.Offset(at);
  Index stride = 1;
  for (int a = 0; a < 3; stride *= held.Size(a++))
  {
    const Axis& axis = grid.Axes[a];
    const Index i = at[a];
    if (axis.Count() == 1)
    {
      continue;
    }
    if (!held.Spans(a, i - 1) || !held.Spans(a, i + 1) || !grid.IsFluid(sample - stride) ||
      !grid.IsFluid(sample + stride))
    {
      return false;
    }
    for (int c = 0; c < 3; ++c)
    {
      const double below = stored.Get(sample, c) - stored.Get(sample - stride, c);
      const double above = stored.Get(sample + stride, c) - stored.Get(sample, c);
      if (!std::isfinite(below + above))
      {
        return false;
      }
      gradients[0][3 * a + c] = (below + above) / (axis.Centres[i + 1] - axis.Centres[i - 1]);
      gradients[1][3 * a + c] = below / axis.Width(i);
      gradients[2][3 * a + c] = above / axis.Width(i);
    }
  }
  return true;
}
}

LineEnds SampleLineEnds(const FlowGrid& grid, const Field& velocity, int axis)
{
  const Box whole = grid.AtHand();
  const int first = (axis + 1) % 3;
  const int second = (axis + 2) % 3;
  const Index lines = whole.Size(first) * whole.Size(second);
  const Index depth = std::min(LineEnds::MostDepth, whole.Size(axis));
  LineEnds ends{ depth, {}, velocity.Type };
  std::vector<double> solids; // on each line
  ForOneOfEach(1 + (lines - 1) / LinesJudged, lines,
    [&](Index line)
    {
      const Index start = Length(ends.Values);
      ends.Values.resize(start + 6 * depth, 0.0);
      solids.push_back(0);
      Index3 at{};
      at[first] = whole.Begin[first] + line % whole.Size(first);
      at[second] = whole.Begin[second] + line / whole.Size(first);
      for (Index n = 0; n < 2 * depth; ++n)
      {
        at[axis] = n < depth ? n : whole.Size(axis) - 2 * depth + n;
        if (!grid.Owned().Contains(at))
        {
          continue;
        }
        const Index sample = grid.Held().Offset(at);
        solids.back() += grid.IsFluid(sample) ? 0 : 1;
        for (int c = 0; c < 3; ++c)
        {
          ends.Values[start + 2 * depth * c + n] =
            grid.IsFluid(sample) ? velocity.Get(sample, c) : NotANumber;
        }
      }
    });
  grid.Ranks->Sum(ends.Values);
  grid.Ranks->Sum(solids);
  ends.MeetBodies = std::any_of(solids.begin(), solids.end(),
    [&](double count) { return count > 0 && count < static_cast<double>(2 * depth); });
  return ends;
}

DivergenceSums SampleDivergence(const FlowGrid& grid, const Field& stored)
{
  DivergenceSums sums;
  ForSomeSamples(grid, SamplesJudged,
    [&](const Index3& at, Index)
    {
      if (DivergenceSums::Gradients gradients{}; Differentiate(grid, stored, at, gradients))
      {
        sums.Add(gradients);
      }
    });
  grid.Ranks->Sum(sums.Values());
  return sums;
}

Vector3 SampleEnergy(const FlowGrid& grid, const Field& velocity)
{
  std::vector<double> sums(3, 0.0);
  ForSomeSamples(grid, SamplesJudged,
    [&](const Index3&, Index sample)
    {
      for (int c = 0; c < 3; ++c)
      {
        const double value = velocity.Get(sample, c);
        sums[c] += std::isfinite(value) ? value * value : 0;
      }
    });
  grid.Ranks->Sum(sums);
  return { sums[0], sums[1], sums[2] };
}
}
