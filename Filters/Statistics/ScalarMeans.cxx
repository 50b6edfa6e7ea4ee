#include "Filters/Statistics/ScalarMeans.h"

#include "Common/Core/Memory.h"
#include "Common/Core/Tiles.h"
#include "Filters/Checks/Homogeneity.h"
#include "Filters/Checks/PressureLevel.h"
#include "Filters/Grid/VolumeMean.h"
#include "Filters/Statistics/SampledLines.h"

#include <iomanip>

namespace wallflow
{
namespace
{
/// Judgements: the first cost next to nothing, and the second measure a jump that those suggest.
constexpr Index FewLines = 36;
constexpr Index ManyLines = 1024;
/// Fact: a shorter line has no step that is not beside the seam.
constexpr Index ShortestLine = 4;

Seam SeamOf(const FlowGrid& grid, const Field& scalar, int axis)
{
  const auto on = [&](Index lines)
  {
    return ExamineSeam(SampleLines(grid, scalar, 0, axis, lines), grid.Axes[axis],
      scalar.Type == Precision::Single ? std::numeric_limits<float>::epsilon()
                                       : std::numeric_limits<double>::epsilon());
  };
  return grid.HasWholeLines(axis) && on(FewLines).IsSuspect ? on(ManyLines) : Seam();
}

std::vector<NamedField*> ScalarsOf(Snapshot& snapshot, bool anyScalar)
{
  std::vector<NamedField*> scalars;
  for (NamedField* role : { &snapshot.Pressure, &snapshot.Temperature })
  {
    scalars.insert(scalars.end(), *role ? 1 : 0, role);
  }
  for (NamedField& other : snapshot.Others)
  {
    const ArrayRecord& record = other.Record;
    if (other.HasVariance() &&
      (anyScalar || record.IsPressure() || record.What == Quantity::Temperature))
    {
      scalars.push_back(&other);
    }
  }
  return scalars;
}
}

double MeanGradientOf(const FlowGrid& grid, const Field& scalar, int axis)
{
  return grid.Axes[axis].Periodic() && grid.Axes[axis].Distinct() >= ShortestLine
    ? SeamOf(grid, scalar, axis).MeanGradient
    : 0;
}

ScalarMeans::ScalarMeans(const FlowGrid& grid, const Bins& bins, bool anyScalar, Snapshot& snapshot,
  Integrals& integrals, Messages& summary, Messages& warnings)
{
  const std::vector<NamedField*> scalars = ScalarsOf(snapshot, anyScalar);
  std::array<std::vector<std::string>, 3> broken;
  for (NamedField* scalar : scalars)
  {
    const NamedField* first = *std::find_if(scalars.begin(), scalars.end(),
      [&](const NamedField* other) { return other->Name == scalar->Name; });
    if (first != scalar)
    {
      scalar->Values = first->Values;
      scalar->Level = first->Level;
      continue;
    }
    Vector3 gradient{};
    for (int axis = 0; axis < 3; ++axis)
    {
      if (bins.Kept[axis] || bins.Region.Size(axis) < 2 || !grid.Axes[axis].Periodic() ||
        grid.Axes[axis].Distinct() < ShortestLine)
      {
        continue;
      }
      const Seam seam = SeamOf(grid, scalar->Values, axis);
      broken[axis].insert(broken[axis].end(), seam.IsBroken ? 1 : 0, scalar->Name);
      gradient[axis] = seam.MeanGradient;
      if (gradient[axis] != 0)
      {
        summary.Add("'", scalar->Name, "' has a mean gradient",
          snapshot.Time || grid.Layout.AreParts
            ? ""
            : Concat(" of ", std::setprecision(4), gradient[axis]),
          " along the periodic axis ", AxisName(axis), ", which is taken off.");
      }
    }
    if (gradient != Vector3{})
    {
      scalar->Values = this->LessGradient(grid, scalar->Values, gradient, bins.Region);
    }
    if (snapshot.Time)
    {
      ReportLevel(grid, scalar->Name, scalar->Record, summary, warnings);
    }
    if (snapshot.Time && IsLevelled(grid, scalar->Record))
    {
      auto& [volume, integral] = integrals.Of[scalar->Name];
      if (!integrals.Complete)
      {
        const std::array<double, 2> part = VolumeIntegral(grid, scalar->Values);
        volume += part[0];
        integral += part[1];
      }
      const double level = integral / volume;
      scalar->Level = std::isfinite(level) ? level : 0;
    }
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    WarnOfBrokenSeam(broken[axis], axis, warnings);
  }
}

Field ScalarMeans::LessGradient(
  const FlowGrid& grid, const Field& scalar, const Vector3& gradient, const Box& region)
{
  std::array<Profile, 3> parts;
  for (int axis = 0; axis < 3; ++axis)
  {
    const Axis& along = grid.Axes[axis];
    const double middle = (along.Faces[region.Begin[axis]] + along.Faces[region.End[axis]]) / 2;
    parts[axis] = gradient[axis] * (along.Centres - Profile(along.Count(), middle));
  }
  const Box& held = grid.Held();
  Field periodic = scalar;
  periodic.Data =
    this->Copies.emplace_back(AllocateField(held.Count() * scalar.TupleBytes()), ReleaseField)
      .get();
  ForEachTile(held,
    [&](const Box& tile)
    {
      ForEachSample(tile,
        [&](const Index3& at)
        {
          const Index sample = held.Offset(at);
          periodic.Set(
            sample, 0, scalar.Get(sample) - (parts[0][at[0]] + parts[1][at[1]] + parts[2][at[2]]));
        });
    });
  return periodic;
}
}
