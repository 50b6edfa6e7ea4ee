#include "Filters/Grid/SamplesWithoutFlow.h"

#include "Common/Core/Vectorise.h"

namespace wallflow
{
bool AllFinite(const Field& field, Index first, Index count)
{
  bool finite = true;
  Dispatch(field.Type,
    [&](auto real)
    {
      using Real = decltype(real);
      Vectorised(
        [&finite, values = field.Tuple<Real>(first), total = count * field.Components]
        {
          std::conditional_t<sizeof(Real) == 4, std::int32_t, std::int64_t> bad = 0;
          for (Index n = 0; n < total; ++n)
          {
            bad |= IsFinite(values[n]) ? 0 : 1;
          }
          finite = bad == 0;
        });
    });
  return finite;
}

Index CountNonFinite(const FlowGrid& grid, const Field& field, const Index3& start, Index count)
{
  const Index first = grid.Held().Offset(start);
  Index found = 0;
  for (Index n = AllFinite(field, first, count) ? count : 0; n < count; ++n)
  {
    found += !AllFinite(field, first + n, 1) && grid.IsFluid(first + n) &&
      grid.Owned().Contains(Index3{ start[0] + n, start[1], start[2] });
  }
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
