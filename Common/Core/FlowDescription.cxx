#include "Common/Core/FlowDescription.h"

#include "Common/Core/Error.h"

#include <cmath>

namespace wallflow
{
namespace
{
constexpr std::size_t OpeningValues = 7;

std::string FacesName(int axis)
{
  return std::string("CellFaces") + "XYZ"[axis];
}

std::string CentresName(int axis)
{
  return std::string("CellCenters") + "XYZ"[axis];
}

std::vector<double> FiniteValues(const Metadata& data, const std::string& name)
{
  std::vector<double> values = data.List(name);
  if (!std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); }))
  {
    Fail("The field data '", name, "' holds a value that is not finite.");
  }
  return values;
}

/// Exactly `count` values, all 0 if the entry is absent.
std::vector<double> FixedValues(const Metadata& data, const std::string& name, std::size_t count)
{
  std::vector<double> values = FiniteValues(data, name);
  if (!values.empty() && values.size() != count)
  {
    Fail("The field data '", name, "' has ", values.size(), " values; expected ", count, ".");
  }
  values.resize(count, 0.0);
  return values;
}

int AxisFrom(double value)
{
  return value == 0 || value == 1 || value == 2 ? static_cast<int>(value) : -1;
}
}

FlowDescription FlowDescription::From(const Metadata& data)
{
  FlowDescription flow;
  flow.Viscosity = FixedValues(data, "Viscosity", 1)[0];
  flow.Density = FixedValues(data, "ReferenceDensity", 1)[0];
  flow.Diffusivity = FixedValues(data, "Diffusivity", 1)[0];
  flow.FrictionVelocity = FixedValues(data, "GivenFrictionVelocity", 1)[0];
  flow.ReferenceVelocity = FixedValues(data, "ReferenceVelocity", 1)[0];
  flow.HasSolids = data.Number("HasSolids", 0) != 0;
  flow.BodiesOnSamples = data.Number("BodiesOnSamples", 0) != 0;
  if (const double unit = FixedValues(data, "WallUnitVelocity", 1)[0]; unit > 0)
  {
    const double length = data.Number("WallUnitLength", 1);
    flow.GridUnit = { length > 0 && std::isfinite(length) ? length : 1, unit };
  }
  if (!data.List("WallTemperatures").empty())
  {
    const auto temperatures = FixedValues(data, "WallTemperatures", 2);
    flow.WallTemperatures = { temperatures[0], temperatures[1] };
  }
  const auto rotation = FixedValues(data, "RotationRate", 3);
  const auto bounds = FixedValues(data, "DomainBounds", 6);
  flow.WallNormal = AxisFrom(data.Number("WallNormalAxis", -1));
  flow.Streamwise = AxisFrom(data.Number("StreamwiseAxis", -1));
  flow.SliceNormal = AxisFrom(data.Number("SliceNormalAxis", -1));
  flow.Cylindrical = data.Text("CoordinateSystem") == "Cylindrical";
  const auto period = FixedValues(data, "Period", 3);
  const auto homogeneous = FixedValues(data, "HomogeneousAxes", 3);
  const auto walls = FixedValues(data, "Walls", 6);
  const auto positions = FixedValues(data, "WallPositions", 6);
  const auto velocities = FixedValues(data, "WallVelocities", 18);
  for (int axis = 0; axis < 3; ++axis)
  {
    flow.Period[axis] = std::max(0.0, period[axis]);
    flow.Homogeneous[axis] = period[axis] > 0 || homogeneous[axis] != 0;
    const auto& faces = flow.Faces[axis] = FiniteValues(data, FacesName(axis));
    if (std::adjacent_find(faces.begin(), faces.end(), std::greater_equal<>()) != faces.end())
    {
      Fail("The field data '", FacesName(axis), "' does not increase.");
    }
    flow.Centres[axis] = FiniteValues(data, CentresName(axis));
    flow.Centres[axis].resize(flow.Centres[axis].size() + 1 == faces.size() ? faces.size() - 1 : 0);
    flow.RotationRate[axis] = rotation[axis];
    for (int side = 0; side < 2; ++side)
    {
      const Index end = 2 * axis + side;
      flow.Bounds[axis][side] = bounds[end];
      flow.Ends[axis][side] = { walls[end] != 0, positions[end],
        { velocities[3 * end], velocities[3 * end + 1], velocities[3 * end + 2] } };
    }
  }
  const auto openings = FiniteValues(data, "Openings");
  for (std::size_t at = 0; at + OpeningValues <= openings.size(); at += OpeningValues)
  {
    const double* value = &openings[at];
    flow.Openings.push_back(
      { AxisFrom(value[0]), { value[1], value[2], value[3] }, { value[4], value[5], value[6] } });
  }
  return flow;
}

Metadata FlowDescription::ToMetadata() const
{
  // An empty entry removes an array of that name from the field data.
  const auto ifKnown = [](bool known, double value) { return std::vector<double>(known, value); };
  Metadata data;
  auto& numbers = data.Numbers;
  numbers["Viscosity"] = ifKnown(this->Viscosity > 0, this->Viscosity);
  numbers["ReferenceDensity"] = ifKnown(this->Density > 0, this->Density);
  numbers["Diffusivity"] = ifKnown(this->Diffusivity > 0, this->Diffusivity);
  numbers["GivenFrictionVelocity"] = ifKnown(this->FrictionVelocity > 0, this->FrictionVelocity);
  numbers["ReferenceVelocity"] = ifKnown(this->ReferenceVelocity > 0, this->ReferenceVelocity);
  numbers["WallUnitLength"] = ifKnown(this->IsRescaled(), this->GridUnit.Length);
  numbers["WallUnitVelocity"] = ifKnown(this->IsRescaled(), this->GridUnit.Velocity);
  numbers["HasSolids"] = ifKnown(this->HasSolids, 1);
  numbers["BodiesOnSamples"] = ifKnown(this->BodiesOnSamples, 1);
  const auto temperatures = this->WallTemperatures.value_or(std::array<double, 2>{});
  numbers["WallTemperatures"].assign(
    temperatures.begin(), this->WallTemperatures ? temperatures.end() : temperatures.begin());
  numbers["RotationRate"].assign(this->RotationRate.begin(),
    this->RotationRate != Vector3{} ? this->RotationRate.end() : this->RotationRate.begin());
  numbers["WallNormalAxis"] = ifKnown(this->WallNormal >= 0, this->WallNormal);
  numbers["StreamwiseAxis"] = ifKnown(this->Streamwise >= 0, this->Streamwise);
  numbers["SliceNormalAxis"] = ifKnown(this->SliceNormal >= 0, this->SliceNormal);
  data.Texts["CoordinateSystem"] = this->Cylindrical ? "Cylindrical" : "";
  for (int axis = 0; axis < 3; ++axis)
  {
    numbers["Period"].push_back(this->Period[axis]);
    numbers["HomogeneousAxes"].push_back(this->Homogeneous[axis]);
    numbers[FacesName(axis)] = this->Faces[axis];
    numbers[CentresName(axis)] = this->Centres[axis];
    auto& bounds = numbers["DomainBounds"];
    bounds.insert(bounds.end(), this->Bounds[axis].begin(), this->Bounds[axis].end());
    for (const DomainEnd& end : this->Ends[axis])
    {
      numbers["Walls"].push_back(end.IsWall);
      numbers["WallPositions"].push_back(end.Position);
      auto& velocities = numbers["WallVelocities"];
      velocities.insert(velocities.end(), end.Velocity.begin(), end.Velocity.end());
    }
  }
  auto& openings = numbers["Openings"];
  for (const Opening& opening : this->Openings)
  {
    openings.push_back(opening.Axis);
    openings.insert(openings.end(), opening.Lower.begin(), opening.Lower.end());
    openings.insert(openings.end(), opening.Upper.begin(), opening.Upper.end());
  }
  return data;
}

void FlowDescription::SetPeriod(int axis, double period)
{
  this->Period[axis] = period;
  this->Homogeneous[axis] = period > 0;
  if (period > 0)
  {
    this->Ends[axis] = {};
  }
}

void FlowDescription::SetWall(int axis, int side, const Vector3& velocity)
{
  const std::vector<double>& faces = this->Faces[axis];
  this->Ends[axis][side] = { true, side == 0 ? faces.front() : faces.back(), velocity };
}

void FlowDescription::SetCells(
  int axis, const std::vector<double>& faces, const std::vector<double>& centres)
{
  bool centred = true;
  for (std::size_t i = 0; i + 1 < faces.size(); ++i)
  {
    centred = centred &&
      std::abs(faces[i] + faces[i + 1] - 2 * centres[i]) <= 1e-9 * (faces[i + 1] - faces[i]);
  }
  this->Faces[axis] = faces;
  this->Centres[axis] = centred ? std::vector<double>() : centres;
}

double FlowDescription::RequireViscosity() const
{
  if (!(this->Viscosity > 0))
  {
    Fail("The viscosity is unknown. Add a FlowSetup filter upstream and set its Viscosity.");
  }
  return this->Viscosity;
}

FlowDescription FlowDescription::InUnits(double length, double velocity) const
{
  const auto divide = [](auto& values, double unit)
  {
    for (double& value : values)
    {
      value /= unit;
    }
  };
  FlowDescription flow = *this;
  flow.Viscosity /= length * velocity;
  flow.Diffusivity /= length * velocity;
  flow.FrictionVelocity /= velocity;
  flow.GridUnit = { this->GridUnit.Length * length, this->GridUnit.Velocity * velocity };
  divide(flow.RotationRate, velocity / length);
  divide(flow.Period, length);
  for (int axis = 0; axis < 3; ++axis)
  {
    divide(flow.Faces[axis], length);
    divide(flow.Centres[axis], length);
    divide(flow.Bounds[axis], length);
    for (DomainEnd& end : flow.Ends[axis])
    {
      end.Position /= length;
      divide(end.Velocity, velocity);
    }
  }
  for (Opening& opening : flow.Openings)
  {
    divide(opening.Lower, length);
    divide(opening.Upper, length);
  }
  return flow;
}
}
