#include "Filters/Setup/AxisEvidence.h"

#include "Common/Core/Stencil.h"
#include "Filters/Checks/WallProfile.h"
#include "Filters/Setup/VelocityEvidence.h"
#include "Filters/Setup/WallPlacement.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace wallflow
{
namespace
{
/// The planes by which an end is judged, and the fewest that an axis needs.
constexpr int Depth = 4;
constexpr Index FewestPlanes = 6;
/// Where the interior is sampled: at uneven shares of the axis, so that no wave hides.
constexpr std::array InteriorShares{ 0.13, 0.29, 0.41, 0.5, 0.61, 0.73, 0.89 };
/// Judgement: beside a corner the flow is singular, so from so many lines on two are left out.
constexpr Index LinesToSpareTwo = 12;
/// Rounding bound: differences below this share of the speed say nothing.
constexpr double Noise = 1e-5;

/// Judgement: samples are on a wall if they differ from it by this share of the next plane's rise.
constexpr double OnWall = 5e-3;
/// Geometry, in rises of the first plane off the wall. Lines miss a face by 2/3 if one cell was cut
/// off, and by 0.8 under a wall model; they miss a border of zeros by 1.
constexpr double MostMissOfFace = 0.3;
constexpr double MostMissOfPoints = 0.5;
/// Geometry, in first steps of the grid: the wall of cell centres lies within this range of them.
constexpr double NearestFace = 0.1;
constexpr double FurthestFace = 0.5;
/// Judgement, likewise: a given position that is further out does not belong to this end.
constexpr double FurthestGiven = 1.2;
/// Geometry: of the second plane's scatter, 0.16 to 0.4 is left on a face that is one cell too
/// near.
constexpr double MostScatterOnFace = 0.1;
/// Judgements, in speeds over the length of the axis. Couette flow has a shear of 1, the floor of a
/// driven cavity 0.3, and a logarithmic layer 0.12.
constexpr double LeastShearAtRest = 0.1;
constexpr double LeastShearMoving = 0.5;
constexpr double MostOpenShear = 0.06;
/// Judgement: the lines' own slopes at an open end are below this share of those at the wall.
constexpr double MostOpenSlope = 0.25;
/// Judgements: a lid has less than the first share of the interior's flow across the axis, and a
/// far field less than the second of its scatter. The middle of a channel has over a third of both.
constexpr double MostFlowThroughLid = 0.1;
constexpr double MostFarScatter = 0.15;
/// Judgement: the mean shear of such an end, as a share of the wall's.
constexpr double MostTopShear = 0.02;
/// Error that matters, in speeds over the height: the shear where a channel's mean profile is cut
/// about 1 % off its middle.
constexpr double MostLevelShear = 0.01;
/// Error that matters: a wall's velocity that is off by this share of the first rise.
constexpr double MostVelocityError = 0.01;
/// Judgements: a free stream scatters by less than the first share, and the shear of a layer that
/// grows changes by more than the second between the quarters of the wall.
constexpr double FreeStreamScatter = 0.02;
constexpr double DevelopingShear = 0.2;
/// Judgement: a mean shear below this share of the lines' own may be chance.
constexpr double LeastMeanShear = 0.5;
/// Fact: the velocity across a wall grows as the square of the distance, and across a node
/// linearly.
constexpr double LeastPower = 1.5;

/// Measured in five simulations: SeamExcess reaches 1.11 at periodic seams, and starts at 1.22
/// where one plane is missing.
constexpr double MostSeamExcess = 1.17;
/// Judgement: slopes below this share of the mean may be noise, which is alike on any seam.
constexpr double LeastSlopeShare = 0.01;
/// Judgements: the mean slope across a seam, over that beside it.
constexpr double MostSeamSlope = 1.5;
constexpr double LeastSeamSlope = 0.5;
constexpr double SlopeOfJump = 3;
/// Judgement: the planes at a seam differ by less than this share of what distant ones do.
constexpr double MostSeamStep = 0.8;
/// Measured likewise: on the few lines of a flat grid, only these limits keep the cuts out.
constexpr std::size_t FewLines = 128;
constexpr double MostSeamSlopeOfFew = 1.15;
constexpr double MostSeamStepOfFew = 0.43;
/// Geometry: towards a smooth extremum the slope halves from one step to the next.
constexpr double SlopeAtKink = 0.75;
/// Judgement: ends with less than this share of the interior's slopes are a far field.
constexpr double LeastActivity = 0.1;

using Plane = std::vector<Vector3>; ///< one velocity for each line

Vector3 Mean(const Plane& plane)
{
  Vector3 mean{};
  for (const Vector3& value : plane)
  {
    for (int c = 0; c < 3; ++c)
    {
      mean[c] += value[c] / static_cast<double>(plane.size());
    }
  }
  return mean;
}

Vector3 Median(const Plane& plane)
{
  Vector3 median{};
  std::vector<double> values(plane.size());
  for (int c = 0; c < 3; ++c)
  {
    std::transform(
      plane.begin(), plane.end(), values.begin(), [c](const Vector3& value) { return value[c]; });
    std::sort(values.begin(), values.end());
    median[c] = (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
  }
  return median;
}

/// The mean distance from a vector, over the lines that have a value; 0 if none has.
double Departure(const Plane& plane, const Vector3& from)
{
  double sum = 0;
  double count = 0;
  for (const Vector3& value : plane)
  {
    const double distance = DistanceBetween(value, from);
    sum += std::isfinite(distance) ? distance : 0;
    count += std::isfinite(distance) ? 1 : 0;
  }
  return sum / std::max(1.0, count);
}

double Scatter(const Plane& plane)
{
  return Departure(plane, Mean(plane));
}

/// The mean distance between two planes' velocities.
double Step(Plane from, const Plane& to)
{
  for (std::size_t line = 0; line < from.size(); ++line)
  {
    for (int c = 0; c < 3; ++c)
    {
      from[line][c] -= to[line][c];
    }
  }
  return Departure(from, {});
}

/// The number with the fewest digits within an error of a value.
double Roundest(double value, double error)
{
  if (std::abs(value) <= error)
  {
    return 0;
  }
  const int highest = static_cast<int>(std::floor(std::log10(std::abs(value))));
  for (int place = highest; place > highest - std::numeric_limits<float>::digits10; --place)
  {
    const double scale = std::pow(10.0, -place);
    if (const double rounded = std::round(value * scale) / scale;
        std::abs(rounded - value) <= error)
    {
      return rounded;
    }
  }
  return value;
}

/// The lines that are fluid on the first planes from one end.
class End
{
public:
  /// `lines` has the planes from the lower end, those from the upper, and then the interior's.
  /// `given` is the position of its wall, or NaN.
  End(const FlowGrid& grid, int axis, int side, const LineSamples& lines, double given)
    : Grid(grid)
    , Normal(axis)
    , All(lines)
  {
    const Axis& along = grid.Axes[axis];
    const auto index = [&](Index n) { return side == 0 ? n : along.Count() - 1 - n; };
    for (int n = 0; n < Depth; ++n)
    {
      this->Distances[n] = std::abs(along.Centres[index(n)] - along.Centres[index(0)]);
    }
    this->Face = -std::abs(along.Centres[index(0)] - along.Faces[index(0) + side]);
    this->ArePoints = this->Face == 0;
    const double step = this->Distances[1];
    const double toGiven = (side == 0 ? 1 : -1) * (along.Centres[index(0)] - given);
    this->IsPlaced = toGiven > OnWall * step && toGiven <= FurthestGiven * step;
    if (this->IsPlaced)
    {
      this->Face = -toGiven;
    }
    else if (this->ArePoints)
    {
      // They may be the centres of stretched cells.
      const std::vector<double> faces = SmoothFaces(along.Centres);
      const double toFace =
        faces.empty() ? 0 : std::abs(along.Centres[index(0)] - faces[index(0) + side]);
      this->Face = toFace > NearestFace * step ? -toFace : -step * step / this->Distances[2];
    }
    const auto first = lines.Planes.begin() + Index{ side } * Depth;
    for (std::size_t line = 0; line < lines.Places.size(); ++line)
    {
      if (!this->IsInCorner(lines.Places[line]) &&
        std::all_of(first, first + Depth,
          [line](const Plane& plane) { return std::isfinite(Norm(plane[line])); }))
      {
        this->Places.push_back(lines.Places[line]);
        for (int n = 0; n < Depth; ++n)
        {
          this->Planes[n].push_back(first[n][line]);
        }
      }
    }
  }

  /// Whether it is a wall, and how that moves. If not, whether its mean flow is free of shear.
  EndEvidence Judge() const
  {
    if (this->Places.empty())
    {
      return {};
    }
    if (const auto wall = this->ArePoints ? this->WallOnPoints() : std::nullopt)
    {
      return *wall;
    }
    if (const auto wall = this->WallOnFace())
    {
      return *wall;
    }
    const bool isOpen = this->MeanShear() < MostOpenShear * this->OuterShear({});
    return { isOpen ? EndEvidence::Open : EndEvidence::Unclear };
  }

  /// The mean size of the lines' slopes along the end.
  double LocalShear() const { return Departure(this->Slopes(), {}); }

  /// The direction in which the mean flow drags this end; 0 if there is none.
  Vector3 Drag() const
  {
    return this->MeanShear() > LeastMeanShear * this->LocalShear() ? Mean(this->Slopes())
                                                                   : Vector3{};
  }

  /// Whether the velocity across this end grows faster than the distance, as it does from a wall.
  bool DeflectsFlow() const
  {
    const auto across = [&](int n) { return this->Across(this->Planes[n]); };
    const double wall = this->ArePoints ? 0 : this->Face;
    const double growth = (this->Distances[2] - wall) / (this->Distances[1] - wall);
    const double noise = Noise * Departure(this->Planes[2], {});
    return across(2) > std::max(noise, std::pow(growth, LeastPower) * across(1));
  }

  bool IsFreeStream() const
  {
    return Scatter(this->Planes[0]) < FreeStreamScatter * Norm(Mean(this->Planes[0]));
  }

  /// Whether this open end is a slip lid or a free stream, and no cut through a taller flow.
  bool IsTop(double wallShear) const
  {
    double across = 0;
    double scatter = 0;
    for (Plane plane : this->All.Planes)
    {
      const auto lacks = [](const Vector3& value) { return !std::isfinite(Norm(value)); };
      plane.erase(std::remove_if(plane.begin(), plane.end(), lacks), plane.end());
      across = std::max(across, this->Across(plane));
      scatter = std::max(scatter, Scatter(plane));
    }
    // A staggered component vanishes on the last plane, or one step beyond it.
    double through = Infinity;
    for (const double distance : { 0.0, this->Face, -this->Distances[1] })
    {
      through = std::min(through, this->Across(this->At(distance, 0, 3)));
    }
    const double noise = Noise * Departure(this->Planes[0], {});
    const bool sealed = through <= MostFlowThroughLid * across + noise;
    if ((sealed && across > noise) ||
      (scatter > noise && Scatter(this->Planes[0]) < MostFarScatter * scatter))
    {
      return this->MeanShear() < MostTopShear * wallShear;
    }
    // Without eddies that die out there, only the mean profile tells.
    return (sealed || this->IsFreeStream()) &&
      this->MeanShear() < MostLevelShear * this->OuterShear({});
  }

  /// The axis of the stream, if the wall's shear changes along it; else -1.
  int DevelopsAlong() const
  {
    const Plane slopes = this->Slopes();
    const Vector3 mean = Mean(slopes);
    const int first = (this->Normal + 1) % 3;
    const int second = (this->Normal + 2) % 3;
    const int stream = std::abs(mean[first]) > std::abs(mean[second]) ? first : second;
    std::array<Plane, 4> quarters;
    for (std::size_t line = 0; line < slopes.size(); ++line)
    {
      quarters[4 * this->Places[line][stream] / this->Grid.Axes[stream].Count()].push_back(
        slopes[line]);
    }
    double least = Infinity;
    double most = -Infinity;
    for (const Plane& quarter : quarters)
    {
      least = quarter.empty() ? least : std::min(least, Mean(quarter)[stream]);
      most = quarter.empty() ? most : std::max(most, Mean(quarter)[stream]);
    }
    return most - least > DevelopingShear * std::abs(mean[stream]) ? stream : -1;
  }

private:
  /// The mean speed across a plane.
  double Across(const Plane& plane) const
  {
    return std::accumulate(plane.begin(), plane.end(), 0.0,
      [&](double sum, const Vector3& value)
      { return sum + std::abs(value[this->Normal]) / static_cast<double>(plane.size()); });
  }

  bool IsInCorner(const Index3& place) const
  {
    bool inCorner = false;
    for (const int other : { (this->Normal + 1) % 3, (this->Normal + 2) % 3 })
    {
      const Index count = this->Grid.Axes[other].Count();
      const Index margin = count >= LinesToSpareTwo ? 2 : (count > Depth ? 1 : 0);
      inCorner = inCorner || place[other] < margin || place[other] >= count - margin;
    }
    return inCorner;
  }

  /// Each line's polynomial through `count` planes from `first`, or its derivative, at a distance.
  Plane At(double distance, int first, int count, int derivative = 0) const
  {
    const StencilWeights weights =
      PolynomialWeights(&this->Distances[first], count, distance, derivative);
    Plane values(this->Places.size(), Vector3{});
    for (std::size_t line = 0; line < values.size(); ++line)
    {
      for (int term = 0; term < 3 * count; ++term)
      {
        values[line][term % 3] +=
          weights[term / 3] * this->Planes[first + term / 3][line][term % 3];
      }
    }
    return values;
  }

  Plane Slopes() const
  {
    Plane slopes = this->At(this->ArePoints ? 0 : this->Face, 0, 3, 1);
    std::for_each(slopes.begin(), slopes.end(), [&](Vector3& slope) { slope[this->Normal] = 0; });
    return slopes;
  }

  double MeanShear() const { return Norm(Mean(this->Slopes())); }

  /// The greatest speed relative to a wall, over the length of the axis.
  double OuterShear(const Vector3& wall) const
  {
    double speed = 0;
    for (const Plane& plane : this->All.Planes)
    {
      speed = std::max(speed, Departure(plane, wall));
    }
    return speed / this->Grid.Axes[this->Normal].Extent();
  }

  /// The verdict on an end where all lines meet one velocity.
  EndEvidence WithShear(const Vector3& wall, bool estimated = false) const
  {
    const double outer = this->OuterShear(wall);
    if (wall == Vector3{})
    {
      // Fluid at rest may be a far field, or layers of solid that no mask marks.
      return { this->LocalShear() > LeastShearAtRest * outer &&
            Departure(this->Planes[1], wall) > Noise * outer * this->Distances[1]
          ? EndEvidence::Wall
          : EndEvidence::Unclear };
    }
    if (this->MeanShear() > LeastShearMoving * outer && !this->Grid.IsBodyFitted())
    {
      return { EndEvidence::Wall, wall, estimated };
    }
    return { this->MeanShear() < MostOpenShear * outer ? EndEvidence::Open : EndEvidence::Unclear };
  }

  std::optional<EndEvidence> WallOnPoints() const
  {
    const Vector3 stored = Median(this->Planes[0]);
    const double rise = Departure(this->Planes[1], stored);
    const double scatter = Departure(this->Planes[0], stored);
    if (scatter > OnWall * rise || std::abs(stored[this->Normal]) > MostMissOfFace * rise)
    {
      return {};
    }
    Vector3 wall = stored;
    wall[this->Normal] = 0; // PlaceWalls looks for transpiration
    const bool rests = Norm(wall) <= OnWall * rise;
    const double beside = Scatter(this->Planes[1]);
    if (!rests && (beside <= Noise * Norm(wall) || scatter > OnWall * beside))
    {
      return {};
    }
    if (Departure(this->At(0, 1, 3), stored) > MostMissOfPoints * rise)
    {
      return rests ? std::optional(EndEvidence()) : std::nullopt;
    }
    const double error = std::max(scatter, std::numeric_limits<float>::epsilon() * Norm(wall));
    for (double& part : wall)
    {
      part = rests ? 0 : Roundest(part, error);
    }
    return this->WithShear(wall);
  }

  /// Whether all lines come to rest at a distance.
  bool RestsAt(double distance) const
  {
    return std::min(
             Departure(this->At(distance, 0, 3), {}), Departure(this->At(distance, 0, 4), {})) <=
      MostMissOfFace * Departure(this->Planes[0], {});
  }

  /// Where the mean flow, continued in a straight line, is slowest.
  double DistanceOfRest() const
  {
    const Vector3 slope = Mean(this->At(0, 0, 2, 1));
    return Norm(slope) > 0 ? -Dot(Mean(this->Planes[0]), slope) / Dot(slope, slope) : 0;
  }

  std::optional<EndEvidence> WallOnFace() const
  {
    // Points do not say where in their cells they lie.
    const double rest = this->DistanceOfRest();
    if (this->RestsAt(this->Face) ||
      (this->ArePoints && rest < 0 && rest >= -FurthestFace * this->Distances[1] &&
        this->RestsAt(rest)))
    {
      return this->WithShear({});
    }
    const Plane parabolas = this->At(this->Face, 0, 3);
    const Plane cubics = this->At(this->Face, 0, 4);
    Vector3 wall = Median(cubics);
    const double rise = Departure(this->Planes[0], wall);
    const double beside = Scatter(this->Planes[1]);
    if (beside <= Noise * Norm(wall) ||
      std::min(Scatter(parabolas), Scatter(cubics)) > MostScatterOnFace * beside ||
      std::abs(wall[this->Normal]) > MostScatterOnFace * rise)
    {
      return {};
    }
    if (Norm(wall) <= rise && this->RestsAt(rest))
    {
      return this->WithShear({});
    }
    const double error = 2 * DistanceBetween(wall, Median(parabolas)) +
      Scatter(cubics) / std::sqrt(cubics.size()) + Noise * Norm(wall);
    wall[this->Normal] = 0;
    for (double& part : wall)
    {
      part = Roundest(part, error);
    }
    return this->WithShear(
      wall, (this->ArePoints && !this->IsPlaced) || error > MostVelocityError * rise);
  }

  const FlowGrid& Grid;
  int Normal;
  const LineSamples& All;
  std::array<double, Depth> Distances{}; ///< from the first plane
  double Face = 0;                       ///< likewise, and so negative
  bool ArePoints = false;                ///< the grid has no face beyond the first plane
  bool IsPlaced = false;                 ///< the face is at a given position
  std::vector<Index3> Places;
  std::array<Plane, Depth> Planes;
};

bool IsSolid(const FlowGrid& grid, int axis, Index plane)
{
  bool anyFluid = !grid.HasMask;
  ForEachSample(
    anyFluid ? Box() : grid.Owned().Intersect(grid.Whole().With(axis, plane, plane + 1)),
    [&](const Index3& at) { anyFluid = anyFluid || grid.IsFluid(grid.Held().Offset(at)); });
  return !grid.Ranks->Any(anyFluid);
}

std::array<EndEvidence, 2> JudgeEnds(const FlowGrid& grid, int axis, const std::array<End, 2>& ends)
{
  std::array<EndEvidence, 2> found;
  std::array<bool, 2> solid{};
  for (int side = 0; side < 2; ++side)
  {
    solid[side] = IsSolid(grid, axis, side * (grid.Axes[axis].Count() - 1));
    found[side] = solid[side] ? EndEvidence{ EndEvidence::Wall } : ends[side].Judge();
  }
  // A swirl comes to rest on the axis of a cylinder too.
  if (const Axis& radius = grid.Axes[axis]; grid.Cylindrical && axis == grid.RadialAxis &&
      radius.Centres[0] <= radius.Centres[1] - radius.Centres[0])
  {
    found[0] = { EndEvidence::Open };
    return found;
  }
  for (int side = 0; side < 2; ++side)
  {
    const End& top = ends[1 - side];
    if (found[side].Kind != EndEvidence::Wall || found[1 - side].Kind != EndEvidence::Open)
    {
      continue;
    }
    found[1 - side].MayBeCut = !top.IsTop(solid[side] ? Infinity : ends[side].LocalShear());
    if (solid[side])
    {
      continue;
    }
    if (top.LocalShear() > MostOpenSlope * ends[side].LocalShear())
    {
      found[1 - side] = {};
    }
    else if (top.IsFreeStream() && !grid.HasMask && !grid.IsBodyFitted())
    {
      found[side].DevelopsAlong = ends[side].DevelopsAlong();
    }
  }
  return found;
}

/// The axis as it would be with a period.
Axis Wrapped(Axis axis, bool repeatsEnd)
{
  const std::vector<double>& centres = axis.Centres;
  const Index last = axis.Count() - 1;
  const double step = (centres[1] - centres[0] + centres[last] - centres[last - 1]) / 2;
  axis.Period =
    axis.Faces[0] < centres[0] ? axis.Extent() : axis.Extent() + (repeatsEnd ? 0 : step);
  axis.RepeatsEnd = repeatsEnd;
  return axis;
}

/// Whether the mean flow on six planes falls to their middle from both sides without levelling off,
/// or rises to it, as between the cut ends of a channel.
bool HasKink(const Axis& axis, const std::vector<Plane>& near)
{
  const auto slope = [&](Index from)
  {
    Plane slopes;
    const double step = axis.Position(from + 1) - axis.Position(from);
    for (std::size_t line = 0; line < near[0].size(); ++line)
    {
      const Vector3& a = near[from + 3][line];
      const Vector3& b = near[from + 4][line];
      if (std::isfinite(Norm(a)))
      {
        slopes.push_back({ (b[0] - a[0]) / step, (b[1] - a[1]) / step, (b[2] - a[2]) / step });
      }
    }
    return Norm(Mean(slopes)) > LeastMeanShear * Departure(slopes, {}) ? Mean(slopes) : Vector3{};
  };
  return Dot(slope(-2), slope(0)) < -SlopeAtKink * Norm(slope(-2)) * Norm(slope(0)) &&
    Norm(slope(-2)) > SlopeAtKink * Norm(slope(-3)) &&
    Norm(slope(0)) > SlopeAtKink * Norm(slope(1));
}

/// The slope across the middle of six planes, over those beside it. Each component on each line
/// counts alike, so that a few streaks do not decide.
double SeamExcess(const Axis& axis, const std::vector<Plane>& near, double least)
{
  double across = 0;
  double beside = 0;
  for (std::size_t n = 0; n < 3 * near[0].size(); ++n)
  {
    const auto slope = [&](Index from)
    {
      return std::abs(near[from + 4][n / 3][n % 3] - near[from + 3][n / 3][n % 3]) /
        (axis.Position(from + 1) - axis.Position(from));
    };
    if (const double sum = slope(-2) + slope(-1) + slope(0); sum > least)
    {
      across += slope(-1) / sum;
      beside += (slope(-2) + slope(0)) / 2 / sum;
    }
  }
  return across / beside;
}

/// Whether the planes on both sides of a seam are alike in a way that chance or a far field is not.
AxisEvidence::Seams WeighSeam(
  const Axis& axis, const LineSamples& lines, const std::vector<Index>& planes)
{
  // The planes from 3 before the seam to 2 after it, on the lines that are fluid on all of them.
  std::vector<Plane> near;
  for (Index index = -3; index < 3; ++index)
  {
    near.push_back(lines.Planes[index < 0 ? Depth + axis.Count() - 1 - axis.Wrap(index) : index]);
  }
  for (std::size_t line = 0; line < lines.Places.size(); ++line)
  {
    const auto lacks = [line](const Plane& plane) { return !std::isfinite(Norm(plane[line])); };
    if (std::any_of(near.begin(), near.end(), lacks))
    {
      std::for_each(near.begin(), near.end(), [line](Plane& p) { p[line].fill(NotANumber); });
    }
  }
  const auto slope = [&](Index from) {
    return Step(near[from + 3], near[from + 4]) / (axis.Position(from + 1) - axis.Position(from));
  };
  const double beside = (slope(-2) + slope(0)) / 2;
  double distant = 0;
  double interior = 0;
  for (std::size_t n = std::size_t{ 2 } * Depth; n < planes.size(); n += 2)
  {
    distant += Step(near[3], lines.Planes[n]) / InteriorShares.size();
    interior += Step(lines.Planes[n], lines.Planes[n + 1]) / InteriorShares.size() /
      (axis.Centres[planes[n + 1]] - axis.Centres[planes[n]]);
  }
  if (distant <= Noise * Departure(near[3], {}))
  {
    return AxisEvidence::Uniform;
  }
  if (slope(-1) > SlopeOfJump * beside)
  {
    return AxisEvidence::Jumps;
  }
  const bool few = lines.Places.size() < FewLines;
  if (!(beside > LeastActivity * interior))
  {
    return AxisEvidence::Quiet;
  }
  if (slope(-1) < LeastSeamSlope * beside || HasKink(axis, near))
  {
    return AxisEvidence::Kinked;
  }
  if (slope(-1) > (few ? MostSeamSlopeOfFew : MostSeamSlope) * beside ||
    !(SeamExcess(axis, near, LeastSlopeShare * beside) <= MostSeamExcess))
  {
    return AxisEvidence::Rough;
  }
  return Step(near[2], near[3]) < (few ? MostSeamStepOfFew : MostSeamStep) * distant
    ? AxisEvidence::Periodic
    : AxisEvidence::Coarse;
}
}

AxisEvidence JudgeAxis(
  const FlowGrid& grid, const Field& velocity, int axis, const std::array<double, 2>& positions)
{
  const Axis& along = grid.Axes[axis];
  const Index count = along.Count();
  AxisEvidence found;
  if (count < FewestPlanes)
  {
    return found;
  }
  std::vector<Index> planes(Index{ 2 } * Depth);
  for (int n = 0; n < 2 * Depth; ++n)
  {
    planes[n] = n < Depth ? n : count - 1 - (n - Depth);
  }
  for (const double share : InteriorShares)
  {
    const auto plane = static_cast<Index>(share * static_cast<double>(count - 1));
    planes.insert(planes.end(), { plane, plane + 1 });
  }
  const LineSamples lines = SampleLines(grid, velocity, axis, planes);
  const auto given = [&](int side)
  { return positions[0] != positions[1] ? positions[side] : NotANumber; };
  const std::array sides{ End(grid, axis, 0, lines, given(0)),
    End(grid, axis, 1, lines, given(1)) };
  found.Ends = JudgeEnds(grid, axis, sides);
  found.AreDraggedApart = found.Walls() == 3 && found.Ends[0].Velocity == Vector3{} &&
    found.Ends[1].Velocity == Vector3{} && !grid.HasMask && !grid.IsBodyFitted() &&
    Dot(sides[0].Drag(), sides[1].Drag()) < 0;
  if (grid.Cylindrical && axis == grid.RadialAxis)
  {
    found.Seam = AxisEvidence::Jumps;
    return found;
  }

  const LineEnds ends = SampleLineEnds(grid, velocity, axis);
  std::optional<SeamFinding> seam = JudgeSeam(Wrapped(along, false), ends);
  found.RepeatsEnd = seam && seam->Overlap == 1 && along.Faces[0] >= along.Centres[0];
  const Axis wrapped = Wrapped(along, found.RepeatsEnd);
  seam = found.RepeatsEnd ? JudgeSeam(wrapped, ends) : seam;
  if (!seam)
  {
    found.Seam = AxisEvidence::Uniform;
  }
  else if (seam->Overlap > 0 || seam->Jumps)
  {
    found.Seam = seam->Overlap > 0 ? AxisEvidence::Halo : AxisEvidence::Jumps;
  }
  else if (wrapped.Distinct() >= FewestPlanes)
  {
    found.Seam = WeighSeam(wrapped, lines, planes);
  }
  // A wave with nodes on the ends shows both, and so may a roll that rises at one wall and sinks at
  // the other.
  if (found.Seam == AxisEvidence::Periodic && found.Walls() != 0)
  {
    found.Seam = AxisEvidence::Unclear;
    found.HasNodes = !sides[0].DeflectsFlow() || !sides[1].DeflectsFlow();
    found.Ends = found.HasNodes ? std::array<EndEvidence, 2>() : found.Ends;
  }
  return found;
}
}
