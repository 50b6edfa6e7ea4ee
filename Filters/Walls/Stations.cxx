#include "Filters/Walls/Stations.h"

#include <cmath>

namespace wallflow
{
namespace
{
StationRange SelectRange(const Axis& axis, const char* property, const std::array<double, 2>& ends)
{
  const std::vector<double>& centres = axis.Centres;
  const StationRange range{
    std::lower_bound(centres.begin(), centres.end(), ends[0] - axis.Rounding) - centres.begin(),
    std::upper_bound(centres.begin(), centres.end(), ends[1] + axis.Rounding) - centres.begin(), {}
  };
  if (range.Begin >= range.End || std::isnan(ends[0] + ends[1]))
  {
    Fail(property, "'s range from ", ends[0], " to ", ends[1],
      " holds no sample. The samples lie from ", centres.front(), " to ", centres.back(), ".");
  }
  return range;
}

void RequireOneOrTwo(const char* property, const std::vector<double>& values)
{
  if (values.size() > 2)
  {
    Fail(property, " takes one position, or the two ends of a range; it has ", values.size(),
      " values.");
  }
}
}

StationRange SelectSpan(const Axis& axis, const std::vector<double>& span)
{
  RequireOneOrTwo("Span", span);
  if (span.empty())
  {
    return { 0, axis.Count(), {} };
  }
  const Index nearest = axis.CellAt(span[0]);
  return span.size() == 1 && span[0] >= axis.Faces.front() && span[0] <= axis.Faces.back()
    ? StationRange{ nearest, nearest + 1, {} }
    : SelectRange(axis, "Span", { span[0], span.back() });
}

StationRange SelectStations(
  const Axis& axis, int stream, const std::vector<double>& station, Messages& warnings)
{
  const std::vector<double>& centres = axis.Centres;
  const auto countUpTo = [&](double position)
  { return std::upper_bound(centres.begin(), centres.end(), position) - centres.begin(); };
  RequireOneOrTwo("Station", station);
  if (station.size() == 2)
  {
    return SelectRange(axis, "Station", { station[0], station[1] });
  }
  if (station.empty() && (axis.Homogeneous || axis.Count() == 1))
  {
    return { 0, axis.Count(), {} };
  }

  const double position =
    station.empty() ? (axis.Faces.front() + axis.Faces.back()) / 2 : station[0];
  if (station.empty())
  {
    warnings.Add("The flow is not periodic along the stream, so the results are those at ",
      AxisName(stream), " = ", position, ". Set Station, or PeriodicAxes in FlowSetup.");
  }
  if (!(position >= axis.Faces.front() - axis.Rounding &&
        position <= axis.Faces.back() + axis.Rounding))
  {
    Fail("Station is ", position, ", but the grid spans ", AxisName(stream), " = ",
      axis.Faces.front(), " to ", axis.Faces.back(), ".");
  }
  const Index after = countUpTo(position);
  if (after > 0 && centres[after - 1] == position)
  {
    return { after - 1, after, position };
  }
  return { std::max<Index>(0, after - 1), std::min(axis.Count(), after + 1), position };
}
}
