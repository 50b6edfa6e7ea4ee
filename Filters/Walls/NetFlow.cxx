#include "Filters/Walls/NetFlow.h"

#include "Filters/Checks/MeanShear.h"
#include "Filters/Grid/Metric.h"

#include <cmath>

namespace wallflow
{
/// Judgement: along each axis, enough lines for a sign.
constexpr Index FewestLines = 8;

void NetFlow::Add(const FlowGrid& grid, const Field& velocity, const FlowFrame& frame)
{
  const Box& owned = grid.Owned();
  const Box all = grid.AtHand();
  std::array<std::vector<Index>, 3> picks;
  for (int axis = 0; axis < 3; ++axis)
  {
    const Index step = axis == frame.Normal ? 1 : all.Size(axis) / FewestLines | 1;
    for (Index n = all.Begin[axis] + step / 2; n < owned.End[axis]; n += step)
    {
      if (owned.Spans(axis, n))
      {
        picks[axis].push_back(n);
      }
    }
  }
  Accumulator part = this->Sums.Emptied();
  ForEachSample(Box{ {}, { Length(picks[0]), Length(picks[1]), Length(picks[2]) } },
    [&](const Index3& pick)
    {
      const Index3 at{ picks[0][pick[0]], picks[1][pick[1]], picks[2][pick[2]] };
      double volume = 0;
      Metric(grid).FluidVolumes(at, 1, &volume);
      const double u = velocity.Get(grid.Held().Offset(at), frame.Stream);
      if (volume > 0 && std::isfinite(u))
      {
        part.Add(0, volume, std::array{ u, u * u }.data());
      }
    });
  part.Reweigh(grid.Weight);
  this->Sums.MergeRanks(std::move(part), *grid.Ranks);
}

double NetFlow::Direction(double wallVelocity) const
{
  const double mean = this->Sums.Mean(0, 0);
  const double relative = mean - wallVelocity;
  const double variance = std::max(0.0, this->Sums.Mean(0, 1) - mean * mean);
  return IsThroughFlow(relative, std::sqrt(variance + relative * relative))
    ? std::copysign(1.0, relative)
    : 0;
}
}
