#include "Filters/Surfaces/LevelSet.h"

#include "Common/Core/ParallelFor.h"
#include "Common/Core/Tiles.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Derivatives/Chunk.h"
#include "Filters/Grid/Metric.h"

#include <numeric>

namespace wallflow
{
namespace
{
/// A crossing is about as much work as this many samples of a plain loop.
constexpr Index SamplesPerCrossing = 16;
/// The samples lie scattered, so they are fetched this many crossings ahead.
constexpr Index Lookahead = 32;

template <typename Real>
Real Between(Real first, Real second, double share)
{
  return static_cast<Real>(first + share * (second - first));
}
}

LevelSet::LevelSet(
  const FlowGrid& grid, const Field& field, double below, const std::int32_t* labels)
  : Grid(grid)
  , Around(grid)
  , Source(field)
  , Below(below)
  , HasLabels(grid.Ranks->Any(labels != nullptr))
  , Values(this->Around.Fetch(field.Data, field.TupleBytes()))
  , Held(grid.Held())
  , AllCorners(grid.Owned())
{
  if (grid.HasMask)
  {
    this->Fluid = this->Around.Fetch(grid.Mask, 1);
  }
  if (this->HasLabels)
  {
    this->Labels = this->Around.Fetch(labels, sizeof(*labels));
  }
  for (int axis = 0; axis < 3 && !grid.Owned().Empty(); ++axis)
  {
    const Axis& along = grid.Axes[axis];
    const bool wraps = along.Periodic() && !along.RepeatsEnd && along.Count() > 1;
    this->AllCorners.End[axis] += wraps || this->AllCorners.End[axis] < along.Count() ? 1 : 0;
    for (Index index = -1; index < along.Count() + 2; ++index)
    {
      this->Positions[axis].push_back(along.Reaches(index) ? along.Position(index) : NotANumber);
    }
    for (Index index = 0; index < along.Count(); ++index)
    {
      this->InverseSpans[axis].push_back(
        1 / (this->Position(axis, index + 1) - this->Position(axis, index - 1)));
    }
  }
}

inline double LevelSet::ValueAt(const Place& place) const
{
  const double value = this->Source.Type == Precision::Single ? *this->Values.At<float>(place)
                                                              : *this->Values.At<double>(place);
  const bool solid = this->Grid.HasMask && *this->Fluid.At<unsigned char>(place) == 0;
  return IsFinite(value) && !solid ? value : NotANumber;
}

bool LevelSet::IsInside(const Place& place) const
{
  return this->HasLabels ? *this->Labels.At<std::int32_t>(place) >= 0
                         : this->ValueAt(place) < this->Below;
}

void LevelSet::MarkRow(const Index3& start, unsigned char* inside) const
{
  // The row lies unbroken in memory, but for the corner beyond the rank's own samples.
  const Place first = this->Around.Locate(start);
  const Index count = this->Grid.Owned().Size(0);
  const auto mark = [&](const auto* values, auto isInside)
  {
    Vectorised(
      [=]
      {
        // Local copies, since a byte that is stored might be a part of any other variable.
        const auto test = isInside;
        const auto* row = values;
        unsigned char* flags = inside;
        const Index samples = count;
        Prefetch(row + 2 * samples, std::min(samples, ChunkLength));
        WALLFLOW_INDEPENDENT
        for (Index n = 0; n < samples; ++n)
        {
          flags[n] = test(row[n], flags[n]);
        }
      });
  };
  if (this->HasLabels)
  {
    mark(this->Labels.At<std::int32_t>(first), [](auto label, auto) { return label >= 0; });
  }
  else
  {
    Dispatch(this->Source.Type,
      [&](auto real)
      {
        mark(this->Values.At<decltype(real)>(first),
          [below = this->Below](auto value, auto) { return (value < below) & IsFinite(value); });
      });
  }
  if (this->Grid.HasMask)
  {
    mark(this->Fluid.At<unsigned char>(first),
      [](auto fluid, auto before) { return (fluid != 0) & before; });
  }
  if (count < this->AllCorners.Size(0))
  {
    inside[count] = this->IsInside(this->Around.Locate({ start[0] + count, start[1], start[2] }));
  }
}

double LevelSet::Mark(unsigned char* inside) const
{
  const Box& owned = this->Grid.Owned();
  const std::vector<double> parts = MapTiles<double>(
    this->AllCorners,
    [&](const Box& tile)
    {
      double volume = 0;
      std::vector<double> volumes;
      ForEachRow(tile,
        [&](Index j, Index k)
        {
          const Index3 start{ owned.Begin[0], j, k };
          unsigned char* row = inside + this->AllCorners.Offset(start);
          this->MarkRow(start, row);
          const Index count = owned.Contains(start) ? owned.Size(0) : 0;
          for (Index n = 0; const void* next = std::memchr(row + n, 1, count - n);)
          {
            const Index begin = static_cast<const unsigned char*>(next) - row;
            n = std::find(row + begin, row + count, 0) - row;
            volumes.resize(n - begin);
            Metric(this->Grid).FluidVolumes({ start[0] + begin, j, k }, n - begin, volumes.data());
            volume = std::accumulate(volumes.begin(), volumes.end(), volume);
          }
        });
      return volume;
    },
    StreamingTiles);
  return std::accumulate(parts.begin(), parts.end(), 0.0);
}

Vector3 LevelSet::GradientAt(const Index3& at, double value) const
{
  Vector3 gradient{};
  for (int axis = 0; axis < 3; ++axis)
  {
    double rise = 0;
    double run = 0;
    for (const int step : { -1, 1 })
    {
      Index3 next = at;
      next[axis] += step;
      const double distance = this->Position(axis, next[axis]) - this->Position(axis, at[axis]);
      const double other =
        std::isnan(distance) ? NotANumber : this->ValueAt(this->Around.Locate(next));
      if (!std::isnan(other))
      {
        rise += step * (other - value);
        run += step * distance;
      }
    }
    gradient[axis] = run > 0 ? rise / run : 0;
  }
  return gradient;
}

LevelSet::Sample LevelSet::AnySample(const Index3& at) const
{
  const Place place = this->Around.Locate(at);
  const double value = this->ValueAt(place);
  return { place, value, std::isnan(value) ? Vector3{} : this->GradientAt(at, value) };
}

template <typename Real>
inline LevelSet::Sample LevelSet::SampleAt(Index i, Index j, Index k) const
{
  // Nearly all samples have six fluid neighbours in the rank's own array.
  const Box& held = this->Held;
  if (i > held.Begin[0] && i + 1 < held.End[0] && j > held.Begin[1] && j + 1 < held.End[1] &&
    k > held.Begin[2] && k + 1 < held.End[2])
  {
    const Index row = held.End[0] - held.Begin[0];
    const Index plane = row * (held.End[1] - held.Begin[1]);
    const Index offset =
      i - held.Begin[0] + row * (j - held.Begin[1]) + plane * (k - held.Begin[2]);
    const Real* v = this->Source.Tuple<Real>(offset);
    const double x = (double{ v[1] } - v[-1]) * this->InverseSpans[0][i];
    const double y = (double{ v[row] } - v[-row]) * this->InverseSpans[1][j];
    const double z = (double{ v[plane] } - v[-plane]) * this->InverseSpans[2][k];
    const unsigned char* f = this->Grid.Mask ? this->Grid.Mask + offset : nullptr;
    if (IsFinite(x + y + z + v[0]) &&
      (!f || (f[0] && f[1] && f[-1] && f[row] && f[-row] && f[plane] && f[-plane])))
    {
      return { { offset, 0 }, v[0], { x, y, z } };
    }
  }
  return this->AnySample({ i, j, k });
}

template <typename Real>
inline LevelSet::Crossing LevelSet::CrossEdge(
  const float* middle, double* point, float* normal) const
{
  const auto halvesX = static_cast<Index>(2 * middle[0]);
  const auto halvesY = static_cast<Index>(2 * middle[1]);
  const auto halvesZ = static_cast<Index>(2 * middle[2]);
  const Index i = this->AllCorners.Begin[0] + (halvesX >> 1);
  const Index j = this->AllCorners.Begin[1] + (halvesY >> 1);
  const Index k = this->AllCorners.Begin[2] + (halvesZ >> 1);
  const Index3 step{ halvesX & 1, halvesY & 1, halvesZ & 1 };
  const auto axis = static_cast<int>(step[1] + 2 * step[2]);
  const Sample lower = this->SampleAt<Real>(i, j, k);
  const Sample upper = this->SampleAt<Real>(i + step[0], j + step[1], k + step[2]);
  const Index cell = i * step[0] + j * step[1] + k * step[2];
  const double start = this->Position(axis, cell);
  const double length = this->Position(axis, cell + 1) - start;

  Crossing crossing{ lower.Where, upper.Where,
    (this->Below - lower.Value) / (upper.Value - lower.Value) };
  double position = start + crossing.Share * length;
  double slope = (upper.Value - lower.Value) / length;
  Vector3 direction{};
  if (std::isnan(crossing.Share))
  {
    const bool lowerIsInside = !std::isnan(lower.Value);
    const Axis& along = this->Grid.Axes[axis];
    const Place& inside = lowerIsInside ? lower.Where : upper.Where;
    crossing = { inside, inside, 0 };
    position = along.Faces[cell + 1];
    slope = lowerIsInside ? 1 : -1;
  }
  else
  {
    for (int a = 0; a < 3; ++a)
    {
      direction[a] = lower.Gradient[a] + crossing.Share * (upper.Gradient[a] - lower.Gradient[a]);
    }
  }
  // Central differences miss what is one cell wide.
  if (!(direction[axis] * slope > 0))
  {
    direction[axis] = slope;
  }
  const double scale = 1 /
    std::sqrt(
      direction[0] * direction[0] + direction[1] * direction[1] + direction[2] * direction[2]);
  for (int a = 0; a < 3; ++a)
  {
    normal[a] = static_cast<float>(direction[a] * scale);
  }
  point[0] = this->Position(0, i);
  point[1] = this->Position(1, j);
  point[2] = this->Position(2, k);
  point[axis] = position;
  return crossing;
}

template <typename Real>
inline void LevelSet::PrefetchAbove(const float* middle) const
{
  // The planes below were needed by earlier crossings.
  Index3 at = this->AllCorners.Begin;
  for (int axis = 0; axis < 3; ++axis)
  {
    // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is not negative, and lround is a call
    at[axis] += static_cast<Index>(middle[axis] + 0.5F);
  }
  const Index last = this->Held.Count() - 1;
  const Index row = this->Held.Size(0);
  for (const Index step : { row, row * this->Held.Size(1) })
  {
    Prefetch(this->Source.Tuple<Real>(std::min(this->Held.Offset(at) + step, last)), 1);
  }
}

void LevelSet::Cross(const float* middles, Index count, double* points, float* normals)
{
  this->CrossingCount = count;
  this->Crossings.reset(static_cast<Crossing*>(AllocateField(count * sizeof(Crossing))));
  Dispatch(this->Source.Type,
    [&](auto real)
    {
      ParallelFor(count, SamplesPerCrossing * count,
        [&](Index begin, Index end)
        {
          for (Index n = begin; n < end; ++n)
          {
            this->PrefetchAbove<decltype(real)>(middles + 3 * std::min(n + Lookahead, end - 1));
            this->Crossings[n] =
              this->CrossEdge<decltype(real)>(middles + 3 * n, points + 3 * n, normals + 3 * n);
          }
        });
    });
}

std::int32_t LevelSet::LabelAt(Index crossing) const
{
  return std::max(*this->Labels.At<std::int32_t>(this->Crossings[crossing].Lower),
    *this->Labels.At<std::int32_t>(this->Crossings[crossing].Upper));
}

template <typename Visit>
void LevelSet::ForEachCrossing(const Field& source, const Visit& visit) const
{
  const Surroundings::Values values = this->Around.Fetch(source.Data, source.TupleBytes());
  Dispatch(source.Type,
    [&](auto real)
    {
      using Real = decltype(real);
      ParallelFor(this->CrossingCount, SamplesPerCrossing * this->CrossingCount,
        [&](Index begin, Index end)
        {
          for (Index n = begin; n < end; ++n)
          {
            const Crossing& ahead = this->Crossings[std::min(n + Lookahead, end - 1)];
            Prefetch(values.At<Real>(ahead.Lower), 1);
            Prefetch(values.At<Real>(ahead.Upper), 1);
            const Crossing& crossing = this->Crossings[n];
            visit(n, crossing, values.At<Real>(crossing.Lower), values.At<Real>(crossing.Upper));
          }
        });
    });
}

void LevelSet::Interpolate(const Field& source, const Field& target) const
{
  this->ForEachCrossing(source,
    [&](Index n, const Crossing& crossing, const auto* first, const auto* second)
    {
      for (int c = 0; c < source.Components; ++c)
      {
        target.Tuple<std::decay_t<decltype(*first)>>(n)[c] =
          Between(first[c], second[c], crossing.Share);
      }
    });
}

void LevelSet::Interpolate(const Field& velocity, const WallScaling::Heights& units,
  const Field& uPlus, const Field& yPlus) const
{
  this->ForEachCrossing(velocity,
    [&](Index n, const Crossing& crossing, const auto* first, const auto* second)
    {
      using Real = std::decay_t<decltype(*first)>;
      const Index lower = this->Around.IndexOf(crossing.Lower, units.Normal);
      const Index upper = this->Around.IndexOf(crossing.Upper, units.Normal);
      const auto scaled = [&](const Real* tuple, Index at) {
        return static_cast<Real>((tuple[units.Stream] - units.WallVelocity[at]) * units.Factor[at]);
      };
      *uPlus.Tuple<Real>(n) = Between(scaled(first, lower), scaled(second, upper), crossing.Share);
      *yPlus.Tuple<Real>(n) = Between(static_cast<Real>(units.YPlus[lower]),
        static_cast<Real>(units.YPlus[upper]), crossing.Share);
    });
}
}
