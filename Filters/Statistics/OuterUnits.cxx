#include "Filters/Statistics/OuterUnits.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Judgement: with less bulk velocity than this share of the greatest, the flow turns in place.
constexpr double LeastThroughFlow = 0.1;
}

OuterUnits::OuterUnits(const OuterScales& given, const WallRows& rows, double origin, double bulk,
  const Profile& speeds, Messages& summary)
  : WallUnit{ rows.ViscousLength(), rows.FrictionVelocity }
{
  double greatest = 0;
  for (const double speed : speeds)
  {
    greatest = std::fmax(greatest, std::abs(speed) * rows.FrictionVelocity);
  }
  const Gap& gap = rows.Between;
  const bool byBulk = gap.Walls[0] && gap.Walls[1] && std::abs(bulk) > LeastThroughFlow * greatest;
  this->Scales = { given.Length > 0 ? given.Length : gap.OuterLength - origin,
    given.Velocity > 0 ? given.Velocity : (byBulk ? std::abs(bulk) : greatest) };
  if (this->Scales.Velocity == 0)
  {
    Fail("The mean flow is at rest, so there is no outer velocity. Set VelocityScale.");
  }
  if (given.Velocity == 0)
  {
    summary.Add("VelocityScale is the ", byBulk ? "bulk" : "greatest mean",
      " velocity, relative to the wall.");
  }
}

std::string OuterUnits::NameOf(const std::string& inWallUnits)
{
  return inWallUnits.substr(0, inWallUnits.rfind("Plus")) + "Outer";
}

void OuterUnits::Describe(Table& table) const
{
  table.Values.insert(table.Values.end(),
    { { "LengthScale", this->Scales.Length }, { "VelocityScale", this->Scales.Velocity } });
  if (const Column* distances = table.Find("Distance"))
  {
    table.Columns.push_back({ "YOuter", 1 / this->Scales.Length * Profile(distances->Values) });
  }
}

Column OuterUnits::Convert(const Column& inWallUnits, const std::array<int, 2>& powers) const
{
  return { NameOf(inWallUnits.Name),
    std::pow(this->WallUnit.Velocity / this->Scales.Velocity, powers[0]) *
      std::pow(this->WallUnit.Length / this->Scales.Length, powers[1]) *
      Profile(inWallUnits.Values) };
}
}
