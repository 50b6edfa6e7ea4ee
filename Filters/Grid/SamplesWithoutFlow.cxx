#include "Filters/Grid/SamplesWithoutFlow.h"

#include "Common/Core/Vectorise.h"

namespace wallflow
{
Index CountNonFinite(const FlowGrid& grid, const Field& field, const Index3& start, Index count)
{
  const Index first = grid.Held().Offset(start);
  Index found = 0;
  Dispatch(field.Type,
    [&](auto real)
    {
      using Real = decltype(real);
      const Real* values = field.Tuple<Real>(first);
      const Index total = count * field.Components;
      std::conditional_t<sizeof(Real) == 4, std::int32_t, std::int64_t> any = 0;
      Vectorised(
        [&]
        {
          decltype(any) bad = 0;
          for (Index n = 0; n < total; ++n)
          {
            bad |= IsFinite(values[n]) ? 0 : 1;
          }
          any = bad;
        });
      for (Index n = 0; any != 0 && n < count; ++n)
      {
        const Real* tuple = values + n * field.Components;
        found += !std::all_of(tuple, tuple + field.Components, IsFinite<Real>) &&
          grid.IsFluid(first + n) &&
          grid.Owned().Contains(Index3{ start[0] + n, start[1], start[2] });
      }
    });
  return found;
}

void ZeroSolids(const FlowGrid& grid, const Field& field, Index first, Index count)
{
  if (!grid.Mask)
  {
    return;
  }
  const unsigned char* end = grid.Mask + first + count;
  for (const unsigned char* solid = std::find(grid.Mask + first, end, 0); solid != end;)
  {
    const unsigned char* fluid =
      std::find_if(solid, end, [](unsigned char flag) { return flag != 0; });
    std::memset(static_cast<char*>(field.Data) + (solid - grid.Mask) * field.TupleBytes(), 0,
      (fluid - solid) * field.TupleBytes());
    solid = std::find(fluid, end, 0);
  }
}
}
