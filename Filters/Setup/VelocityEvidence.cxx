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

LineSamples SampleLines(
  const FlowGrid& grid, const Field& velocity, int axis, const std::vector<Index>& planes)
{
  const Box whole = grid.AtHand();
  const int first = (axis + 1) % 3;
  const int second = (axis + 2) % 3;
  const Index lines = whole.Size(first) * whole.Size(second);
  LineSamples found;
  std::vector<double> values;
  std::vector<double> solids; // on each line
  ForOneOfEach(1 + (lines - 1) / LinesJudged, lines,
    [&](Index line)
    {
      Index3 at{};
      at[first] = whole.Begin[first] + line % whole.Size(first);
      at[second] = whole.Begin[second] + line / whole.Size(first);
      found.Places.push_back(at);
      solids.push_back(0);
      for (const Index plane : planes)
      {
        at[axis] = plane;
        const bool owned = grid.Owned().Contains(at);
        const Index sample = owned ? grid.Held().Offset(at) : 0;
        const bool solid = owned && !grid.IsFluid(sample);
        solids.back() += solid ? 1 : 0;
        for (int c = 0; c < 3; ++c)
        {
          values.push_back(solid ? NotANumber : (owned ? velocity.Get(sample, c) : 0));
        }
      }
    });
  grid.Ranks->Sum(values);
  grid.Ranks->Sum(solids);
  found.Planes.resize(planes.size());
  for (std::size_t n = 0; 3 * n < values.size(); ++n)
  {
    found.Planes[n % planes.size()].push_back(
      { values[3 * n], values[3 * n + 1], values[3 * n + 2] });
  }
  found.MeetBodies = std::any_of(solids.begin(), solids.end(),
    [&](double count) { return count > 0 && count < static_cast<double>(planes.size()); });
  return found;
}

LineEnds SampleLineEnds(const FlowGrid& grid, const Field& velocity, int axis)
{
  const Index count = grid.AtHand().Size(axis);
  const Index depth = std::min(LineEnds::MostDepth, count);
  std::vector<Index> planes;
  for (Index n = 0; n < 2 * depth; ++n)
  {
    planes.push_back(n < depth ? n : count - 2 * depth + n);
  }
  const LineSamples lines = SampleLines(grid, velocity, axis, planes);
  LineEnds ends{ depth, {}, velocity.Type, lines.MeetBodies };
  for (std::size_t n = 0; n < 3 * lines.Places.size(); ++n)
  {
    for (const std::vector<Vector3>& plane : lines.Planes)
    {
      ends.Values.push_back(plane[n / 3][n % 3]);
    }
  }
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
