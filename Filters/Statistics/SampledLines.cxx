#include "Filters/Statistics/SampledLines.h"

namespace wallflow
{
std::vector<Profile> SampleLines(
  const FlowGrid& grid, const Field& field, int component, int axis, Index most)
{
  const Box all = grid.AtHand();
  const auto countOf = [&](int along) { return all.Size(along); };
  const int next = (axis + 1) % 3;
  const int narrow = countOf(next) <= countOf(ThirdAxis(axis, next)) ? next : ThirdAxis(axis, next);
  const int wide = ThirdAxis(axis, narrow);
  Box picks{ {}, { 1, 1, 1 } };
  picks.End[narrow] = std::min(countOf(narrow), static_cast<Index>(std::sqrt(most)));
  picks.End[wide] = std::min(countOf(wide), most / picks.End[narrow]);

  const Index length = grid.Axes[axis].Count();
  const Box& owned = grid.Owned();
  const Box& held = grid.Held();
  std::vector<double> values(picks.Count() * length, 0.0);
  ForEachSample(picks,
    [&](const Index3& pick)
    {
      Index3 at = owned.Begin;
      for (const int across : { narrow, wide })
      {
        at[across] =
          all.Begin[across] + (2 * pick[across] + 1) * countOf(across) / (2 * picks.End[across]);
      }
      double* line = &values[picks.Offset(pick) * length];
      for (; owned.Contains(at); ++at[axis])
      {
        const Index sample = held.Offset(at);
        const double value = field.Get(sample, component);
        line[at[axis]] = grid.IsFluid(sample) && std::isfinite(value) ? value : NotANumber;
      }
    });
  grid.Ranks->Sum(values);
  std::vector<Profile> lines;
  for (auto first = values.begin(); first != values.end(); first += length)
  {
    Profile& line = lines.emplace_back(length, NotANumber);
    std::copy(first + all.Begin[axis], first + all.End[axis], line.begin() + all.Begin[axis]);
  }
  return lines;
}
}
