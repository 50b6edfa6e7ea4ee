#include "Filters/Input/UnusedArrays.h"

#include "Filters/Grid/Sampling.h"

namespace wallflow
{
namespace
{
/// Judgement: so many samples meet whatever fills a thousandth of the grid.
constexpr Index SamplesJudged = 4096;

/// Whether a sample is the last of the fluid before a wall, at an end or on a body.
bool IsAtWall(const FlowGrid& grid, const Index3& at, const std::array<Index3, 2>& wallCells)
{
  bool found = false;
  for (int axis = 0; axis < 3; ++axis)
  {
    for (int side = 0; side < 2; ++side)
    {
      Index3 next = at;
      next[axis] += 2 * side - 1;
      found = found || at[axis] == wallCells[side][axis] ||
        (grid.Held().Contains(next) && !grid.IsFluid(grid.Held().Offset(next)));
    }
  }
  return found;
}

UnusedArray Sample(FlowInput& input, const ArrayEntry& entry, FluidArray what)
{
  const FlowGrid& grid = input.Grid();
  const Field values = input.Read(entry);
  std::array<Index3, 2> wallCells{};
  for (int end = 0; end < 6; ++end)
  {
    wallCells[end % 2][end / 2] = grid.WallCell(end / 2, end % 2);
  }
  UnusedArray array{ entry.Name, what };
  std::vector<double> atWalls(2, 0.0);
  ForSomeSamples(grid, SamplesJudged,
    [&](const Index3& at, Index sample)
    {
      const double value = values.Get(sample);
      if (!std::isfinite(value))
      {
        return;
      }
      array.Lowest = std::min(array.Lowest, value);
      array.Highest = std::max(array.Highest, value);
      if (what == FluidArray::EddyViscosity && IsAtWall(grid, at, wallCells))
      {
        atWalls[0] += 1;
        atWalls[1] += value;
      }
    });
  grid.Ranks->Sum(atWalls);
  array.AtWalls = atWalls[0] > 0 ? atWalls[1] / atWalls[0] : 0;
  array.Lowest = grid.Ranks->Minimum(array.Lowest);
  array.Highest = -grid.Ranks->Minimum(-array.Highest);
  return array;
}

std::vector<UnusedArray> FindUnusedArrays(FlowInput& input)
{
  std::vector<UnusedArray> arrays;
  for (const ArrayEntry& entry : input.Catalogue().Arrays())
  {
    if (entry.OnCells != input.IsOnCells() || entry.Components != 1 ||
      entry.Record.What != Quantity::Unknown)
    {
      continue;
    }
    if (const FluidArray what = InterpretFluidName(entry.Name); what != FluidArray::None)
    {
      arrays.push_back(Sample(input, entry, what));
    }
  }
  return arrays;
}
}

void CheckUnusedArrays(FlowInput& input, Reliance reliance, Messages& warnings)
{
  CheckWholeFlow(FindUnusedArrays(input), reliance, input.Grid(), warnings);
}

bool HasVaryingDensity(FlowInput& input)
{
  const std::vector<UnusedArray> arrays = FindUnusedArrays(input);
  return std::any_of(arrays.begin(), arrays.end(),
    [](const UnusedArray& array) { return array.What == FluidArray::Density && Varies(array); });
}
}
