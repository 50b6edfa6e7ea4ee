#include "Readers/IO/TileReading.h"

#include "Common/Core/Vectorise.h"

namespace wallflow
{
namespace
{
/// The rows of one plane of a field, as stored. A centred value is the mean of Lower and Upper.
struct PlaneRows
{
  const char* Lower = nullptr;
  const char* Upper = nullptr;
  Index Stride = 0; ///< in bytes
};

/// Returns the bytes from one row of `buffer` to the next: rows that leave out only their two
/// ghosts are read in one go with the gaps, and others one by one.
Index ReadRows(const InputFile& file, Index offset, const Box& stored, const Box& plane, Index size,
  std::vector<char>& buffer)
{
  const bool inOneGo = stored.Size(0) - plane.Size(0) <= 2;
  const Index stride = size * (inOneGo ? stored.Size(0) : plane.Size(0));
  const Index bytes = stride * (plane.Size(1) - 1) + size * plane.Size(0);
  buffer.resize(std::max(Length(buffer), bytes));
  for (Index row = 0; row < (inOneGo ? 1 : plane.Size(1)); ++row)
  {
    file.Read(offset + size * (stored.Offset(plane.Begin) + row * stored.Size(0)),
      inOneGo ? bytes : stride, buffer.data() + row * stride);
  }
  return stride;
}

/// Reads plane k of a field, with the faces below it if it is staggered. Planes must come in order,
/// since the second of the two `buffers` keeps the plane before.
PlaneRows ReadPlane(const InputFile& file, const StoredField& field, const TileRequest& request,
  Index k, std::vector<char>* buffers)
{
  const auto size = static_cast<Index>(SizeOf(request.Target.Type));
  const auto read = [&](const Box& rows)
  { return ReadRows(file, field.Offset, request.Stored, rows, size, buffers[0]); };
  const int axis = field.StaggeredAxis;
  Box plane = request.Wanted.With(2, k, k + 1);
  if (field.Offset < 0)
  {
    buffers[0].assign(plane.Size(0) * size, 0);
    return { buffers[0].data(), buffers[0].data(), 0 };
  }
  if (axis == 2)
  {
    if (k == request.Wanted.Begin[2])
    {
      read(plane.With(2, k - 1, k));
    }
    std::swap(buffers[0], buffers[1]);
    const Index stride = read(plane);
    return { buffers[1].data(), buffers[0].data(), stride };
  }
  const Index stride =
    read(axis < 0 ? plane : plane.With(axis, plane.Begin[axis] - 1, plane.End[axis]));
  const Index step = axis == 0 ? size : axis == 1 ? stride : 0;
  return { buffers[0].data(), buffers[0].data() + step, stride };
}

/// Returns the number of values that are NaN or huge.
template <typename Real, bool Swap, int Components>
int Interleave(
  const PlaneRows* rows, Index row, Index count, Real lowerWeight, Real upperWeight, Real* target)
{
  std::array<const char*, Components> lower{};
  std::array<const char*, Components> upper{};
  for (int c = 0; c < Components; ++c)
  {
    lower[c] = rows[c].Lower + row * rows[c].Stride;
    upper[c] = rows[c].Upper + row * rows[c].Stride;
  }
  int huge = 0;
#pragma omp simd reduction(+ : huge)
  for (Index i = 0; i < count; ++i)
  {
#pragma GCC unroll 3
    for (int c = 0; c < Components; ++c)
    {
      const Real value = lowerWeight * Load<Real, Swap>(lower[c] + i * sizeof(Real)) +
        upperWeight * Load<Real, Swap>(upper[c] + i * sizeof(Real));
      target[Components * i + c] = value;
      huge += std::abs(value) < static_cast<Real>(HugeValue) ? 0 : 1;
    }
  }
  return huge;
}

template <typename Real, bool Swap>
Index InterleavePlane(const PlaneRows* rows, const TileRequest& request, Index k, bool differences)
{
  const Field& field = differences ? request.FaceDifferences : request.Target;
  const Box& tile = request.Wanted;
  const auto half = static_cast<Real>(request.Factor / 2);
  const Real lower = differences ? -half : half;
  Index huge = 0;
  Vectorised(
    [&]
    {
      for (Index row = 0; row < tile.Size(1); ++row)
      {
        Real* target =
          field.Tuple<Real>(request.Layout.Offset(tile.Begin[0], tile.Begin[1] + row, k));
        huge += request.Target.Components == 3
          ? Interleave<Real, Swap, 3>(rows, row, tile.Size(0), lower, half, target)
          : Interleave<Real, Swap, 1>(rows, row, tile.Size(0), lower, half, target);
      }
    });
  return huge;
}
}

bool ReadTile(const InputFile& file, const std::array<StoredField, 3>& fields,
  const TileRequest& request, RowBuffers& buffers)
{
  Index huge = 0;
  for (Index k = request.Wanted.Begin[2]; k < request.Wanted.End[2]; ++k)
  {
    std::array<PlaneRows, 3> rows;
    for (Index c = 0; c < request.Target.Components; ++c)
    {
      rows[c] = ReadPlane(file, fields[c], request, k, &buffers[2 * c]);
    }
    Dispatch(request.Target.Type,
      [&](auto real)
      {
        const auto interleave = request.Swapped ? InterleavePlane<decltype(real), true>
                                                : InterleavePlane<decltype(real), false>;
        huge += interleave(rows.data(), request, k, false);
        if (request.FaceDifferences)
        {
          interleave(rows.data(), request, k, true);
        }
      });
  }
  return huge > 0;
}
}
