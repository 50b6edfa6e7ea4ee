#include "Filters/Walls/WallChecks.h"

#include "Filters/Checks/WallPlace.h"
#include "Filters/Checks/WallResolution.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Grid/Section.h"
#include "Filters/Walls/FlowFrame.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Judgement: enough for a smooth mean of one turbulent snapshot.
constexpr Index FewestPicks = 32;
/// Judgement: where a wall ends, as under a lid or at a leading edge, the flow may be singular over
/// this many samples.
constexpr Index CornerSamples = 2;
/// Rounding bound: Axis::Rounding allows for several steps, and storing a coordinate is one.
constexpr double StoredShareOfRounding = 0.25;
/// Judgement: seen from a wall that runs round a body, its one velocity changes by more than this
/// share. Along a wavy wall it does not.
constexpr double TurnedShare = 0.5;

/// Whether a body-fitted wall has a velocity, and bends far away from it.
bool BendsFromItsVelocity(const FlowGrid& grid, const WallProfile& profile)
{
  const Vector3& given = grid.Boundaries.Ends[profile.Axis][profile.Side].Velocity;
  return grid.Plane && !grid.Plane->IsRectangular() && !profile.IsTemperature && !profile.OnBody &&
    DistanceBetween(profile.Wall, given) > TurnedShare * Norm(given);
}

/// Half the step between the stored numbers of this size.
double HalfStep(double size, Precision precision)
{
  const int digits = precision == Precision::Single ? std::numeric_limits<float>::digits
                                                    : std::numeric_limits<double>::digits;
  return size > 0 ? std::ldexp(1.0, std::ilogb(size) - digits) : 0;
}

Vector3 Times(double factor, const Vector3& v)
{
  return { factor * v[0], factor * v[1], factor * v[2] };
}
}

FacePicker::FacePicker(const FlowGrid& grid, const Box& region)
  : Grid(grid)
  , Region(region)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    const Axis& along = grid.Axes[axis];
    if (!along.Homogeneous && region.Size(axis) > 4 * CornerSamples)
    {
      this->Region =
        this->Region.Intersect(region.With(axis, CornerSamples, along.Count() - CornerSamples));
    }
    // An odd step is in tune with fewer waves.
    this->Steps[axis] = this->Region.Size(axis) / FewestPicks | 1;
  }
}

void FacePicker::Pick(const WallRun& run, std::vector<Picked>& faces) const
{
  const WallFace& first = run.First;
  const Index3& begin = this->Region.Begin;
  double stands = 1;
  for (int axis = 1; axis < 3; ++axis)
  {
    if (axis != first.Axis &&
      (!this->Region.Spans(axis, first.Cell[axis]) ||
        (first.Cell[axis] - begin[axis]) % this->Steps[axis] != 0))
    {
      return;
    }
    stands *= axis == first.Axis ? 1 : static_cast<double>(this->Steps[axis]);
  }
  const Index step = first.Axis == 0 ? 1 : this->Steps[0];
  for (Index n = ((begin[0] - first.Cell[0]) % step + step) % step; n < run.Count; n += step)
  {
    if (first.Axis == 0 || this->Region.Spans(0, first.Cell[0] + n))
    {
      faces.push_back({ run[n],
        stands * static_cast<double>(step) *
          Metric(this->Grid).FaceArea(run[n].Cell, first.Axis, first.Side) });
    }
  }
}

void WallEvidence::Sums::Add(const WallLine& line, double factor)
{
  WallLine& sum = this->Line;
  sum.Count = line.Count;
  sum.Distances = line.Distances;
  sum.HasSampleOnWall = line.HasSampleOnWall;
  sum.IsSpectral = line.IsSpectral;
  sum.SlipSize += factor * line.SlipSize;
  sum.Stretch += factor * line.Stretch;
  for (int c = 0; c < 3; ++c)
  {
    sum.Wall[c] += factor * line.Wall[c];
    sum.OnWall[c] += factor * line.OnWall[c];
    for (int n = 0; n < line.Count; ++n)
    {
      sum.Rises[n][c] += factor * line.Rises[n][c];
    }
  }
}

void WallEvidence::Add(
  const FlowGrid& grid, const WallSlope& slope, const std::vector<FacePicker::Picked>& faces)
{
  this->Source = { nullptr, slope.Sampled().Type, slope.Sampled().Components };
  std::map<Key, Sums> mine;
  for (const auto& [face, area] : faces)
  {
    if (WallLine line = slope.Line(face); line.Count >= WallDepth)
    {
      // Lines of a curved grid are judged together, in the grid's own coordinate.
      std::for_each(
        line.Distances.begin(), line.Distances.end(), [&](double& d) { d /= line.Stretch; });
      const Key key{ face.Axis, face.Side, face.Cell[face.Axis], face.OnBody, line.Count };
      Sums& sums = mine[key];
      sums.Plane = key;
      sums.Add(line, area);
      sums.Area += area;
      sums.FirstRiseSize += area * Norm(line.Rises[0]);
    }
  }
  std::vector<Sums> parts;
  parts.reserve(mine.size());
  for (const auto& entry : mine)
  {
    parts.push_back(entry.second);
  }
  for (const Sums& part : grid.Ranks->AllGather(parts))
  {
    this->Merge(part, static_cast<double>(grid.Weight));
  }
}

void WallEvidence::Merge(const Sums& part, double factor)
{
  Sums& sums = this->Planes[part.Plane];
  sums.Plane = part.Plane;
  sums.Add(part.Line, factor);
  sums.Area += factor * part.Area;
  sums.FirstRiseSize += factor * part.FirstRiseSize;
}

std::vector<double*> WallEvidence::Sums::Numbers()
{
  WallLine& line = this->Line;
  std::vector<double*> numbers{ &this->Area, &this->FirstRiseSize, &line.SlipSize, &line.Stretch };
  const auto add = [&](auto& values) {
    std::for_each(values.begin(), values.end(), [&](double& value) { numbers.push_back(&value); });
  };
  add(line.Wall);
  add(line.OnWall);
  add(line.Distances);
  std::for_each(line.Rises.begin(), line.Rises.end(), add);
  return numbers;
}

void WallEvidence::Keep(const Ledger& ledger)
{
  std::vector<double> rows;
  for (auto& [key, sums] : this->Planes)
  {
    rows.insert(rows.end(), key.begin(), key.end());
    for (const int flag : { int{ sums.Line.HasSampleOnWall }, int{ sums.Line.IsSpectral },
           int{ this->Source.Type == Precision::Single }, this->Source.Components })
    {
      rows.push_back(flag);
    }
    for (const double* number : sums.Numbers())
    {
      rows.push_back(*number);
    }
  }
  const std::vector<double>& saved =
    ledger.Carry("Planes", rows, Length(Key()) + 4 + Length(Sums().Numbers()));
  for (auto next = saved.begin(); next != saved.end();)
  {
    const auto index = [&](Index end) { return ledger.IndexFrom(*next++, end); };
    const Index axis = index(3);
    Sums part;
    part.Plane = { axis, index(2), index(ledger.Grid().Axes[axis].Count()), index(2),
      index(CheckDepth + 1) };
    part.Line.Count = std::max(WallDepth, static_cast<int>(part.Plane[4]));
    part.Line.HasSampleOnWall = index(2) == 1;
    part.Line.IsSpectral = index(2) == 1;
    this->Source = { nullptr, index(2) == 1 ? Precision::Single : Precision::Double,
      static_cast<int>(index(4)) };
    for (double* number : part.Numbers())
    {
      *number = *next++;
    }
    this->Merge(part, 1);
  }
}

WallProfile WallEvidence::ProfileOf(const FlowGrid& grid, const Sums& sums, const Use& use) const
{
  const WallLine& line = sums.Line;
  WallProfile profile;
  profile.Axis = static_cast<int>(sums.Plane[0]);
  profile.Side = static_cast<int>(sums.Plane[1]);
  profile.OnBody = sums.Plane[3] != 0;
  profile.IsSideWall = FindWallNormal(grid) >= 0 && profile.Axis != FindWallNormal(grid);
  profile.IsEndWall = profile.IsSideWall && profile.Axis == grid.Boundaries.Streamwise;
  profile.IsTemperature = this->Source.Components == 1;
  profile.HasSampleOnWall = line.HasSampleOnWall;
  profile.IsSpectral = line.IsSpectral;
  profile.Wall = Times(1 / sums.Area, line.Wall);
  profile.OnWall = Times(1 / sums.Area, line.OnWall);
  for (int n = 0; n < line.Count; ++n)
  {
    profile.Distances.push_back(
      line.Distances[n] * (grid.IsCurved() ? line.Stretch / sums.Area : 1));
    profile.Rises.push_back(Times(1 / sums.Area, line.Rises[n]));
  }
  profile.FirstRiseSize = sums.FirstRiseSize / sums.Area;
  profile.SlipSize = use.EachFace ? line.SlipSize / sums.Area : 0;
  profile.TypicalSlope = use.TypicalSlopes[profile.Side];
  profile.ValueRounding = HalfStep(Norm(profile.Wall) + profile.FirstRiseSize, this->Source.Type);
  profile.PlaceRounding = StoredShareOfRounding * grid.Axes[profile.Axis].Rounding;
  profile.Viscosity = grid.Fluid.Viscosity;
  profile.FrictionVelocity = use.FrictionVelocity;
  return profile;
}

void WallEvidence::Check(const FlowGrid& grid, const Use& use, Messages& warnings) const
{
  std::array<double, 6> areas{};
  std::vector<const Sums*> largestFirst;
  for (const auto& [key, sums] : this->Planes)
  {
    areas[2 * key[0] + key[1]] += sums.Area;
    largestFirst.push_back(&sums);
  }
  // The order must not hang on how the sums were split, so areas are compared as floats.
  std::stable_sort(largestFirst.begin(), largestFirst.end(),
    [](const Sums* a, const Sums* b)
    { return static_cast<float>(a->Area) > static_cast<float>(b->Area); });
  std::array<Messages, 6> verdicts;
  for (const Sums* sums : largestFirst)
  {
    const Index wall = 2 * sums->Plane[0] + sums->Plane[1];
    WallProfile profile = this->ProfileOf(grid, *sums, use);
    profile.Share =
      sums->Area / (use.EachFace ? *std::max_element(areas.begin(), areas.end()) : areas[wall]);
    const WallFit fit(profile);
    Messages& verdict = verdicts[wall];
    if (Messages misses; verdict.Empty() && BendsFromItsVelocity(grid, profile) &&
        CheckWallPlace(profile, fit, misses))
    {
      verdict.Add(profile.Place(),
        "the velocity does not approach the wall's, so the wall shear and the wall units are not "
        "reliable. On a body-fitted grid, a wall's velocity is one Cartesian vector. A wall that "
        "turns is supported only between concentric cylinders, and no setting mends it here.");
    }
    if (verdict.Empty() && !CheckWallRounding(profile, fit, verdict) &&
      !CheckWallPlace(profile, fit, verdict))
    {
      CheckWallResolution(profile, fit, verdict);
    }
  }
  for (const Messages& verdict : verdicts)
  {
    warnings.Append(verdict);
  }
}

void WarnOfSpan(const FlowGrid& grid, int span, const char* advice, Messages& warnings)
{
  if (grid.Axes[span].Count() > 1 && !grid.Axes[span].Homogeneous)
  {
    warnings.Add("The results are means over the span, ", AxisName(span), ", which ",
      grid.Boundaries.HasWall(span) ? "has side walls" : "is not periodic",
      ", so the mean flow's variation along it counts as fluctuation. ", advice,
      grid.Boundaries.HasWall(span)
        ? ""
        : " If the flow repeats along it, set FlowSetup's PeriodicAxes.");
  }
}
}
