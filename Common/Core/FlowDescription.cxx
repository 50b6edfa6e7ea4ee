#include "Common/Core/FlowDescription.h"

#include "Common/Core/Error.h"

#include <cmath>

namespace wallflow
{
namespace
{
constexpr std::size_t OpeningValues = 7;
/// Rounding bound: a centre that is off its midpoint by less of the cell is not stored.
constexpr double LeastOffset = 1e-9;
/// Fact: VTK's extents are ints.
constexpr double LargestExtent = std::numeric_limits<int>::max();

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

Vector3 GridShape::PolarPlace(const Vector3& own, const Turn& turn) const
{
  const Vector3 origin = this->AxisOrigin.value_or(Vector3{});
  Vector3 place = own;
  place[this->RadialAxis] = origin[this->RadialAxis] + own[this->RadialAxis] * turn.Cos;
  place[this->AzimuthalAxis] = origin[this->AzimuthalAxis] + own[this->RadialAxis] * turn.Sin;
  return place;
}

GridShape GridShape::From(const Metadata& data)
{
  GridShape shape;
  shape.Cylindrical = data.Text("CoordinateSystem") == "Cylindrical";
  const int radial = AxisFrom(data.Number("RadialAxis", -1));
  const int azimuthal = AxisFrom(data.Number("AzimuthalAxis", -1));
  if (shape.Cylindrical && radial >= 0 && azimuthal >= 0 && radial != azimuthal)
  {
    shape.RadialAxis = radial;
    shape.AzimuthalAxis = azimuthal;
    if (!data.List("AxisOrigin").empty())
    {
      const auto origin = FixedValues(data, "AxisOrigin", 3);
      shape.AxisOrigin = { origin[0], origin[1], origin[2] };
    }
  }
  if (data.Text("CoordinateSystem") == "BodyFitted")
  {
    shape.StraightAxis = AxisFrom(data.Number("StraightAxis", -1));
    if (!data.List("FirstNode").empty())
    {
      const auto first = FixedValues(data, "FirstNode", 3);
      const auto index = [&](int axis)
      { return static_cast<Index>(std::clamp(first[axis], -LargestExtent, LargestExtent)); };
      shape.FirstNode = { index(0), index(1), index(2) };
    }
  }
  return shape;
}

Metadata GridShape::ToMetadata() const
{
  const auto ifKnown = [](int axis) { return std::vector<double>(axis >= 0 ? 1 : 0, axis); };
  const auto listOf = [](const auto& values)
  { return values ? std::vector<double>(values->begin(), values->end()) : std::vector<double>(); };
  return {
    { { "RadialAxis", ifKnown(this->RadialAxis) },
      { "AzimuthalAxis", ifKnown(this->AzimuthalAxis) }, { "AxisOrigin", listOf(this->AxisOrigin) },
      { "StraightAxis", ifKnown(this->StraightAxis) }, { "FirstNode", listOf(this->FirstNode) } },
    { { "CoordinateSystem",
      this->Cylindrical ? "Cylindrical" : (this->IsBodyFitted() ? "BodyFitted" : "") } }
  };
}

FlowDescription FlowDescription::From(const Metadata& data)
{
  FlowDescription flow;
  flow.Fluid.Viscosity = FixedValues(data, "Viscosity", 1)[0];
  flow.Fluid.Density = FixedValues(data, "ReferenceDensity", 1)[0];
  flow.Fluid.Diffusivity = FixedValues(data, "Diffusivity", 1)[0];
  flow.Boundaries.FrictionVelocity = FixedValues(data, "GivenFrictionVelocity", 1)[0];
  flow.Scales.ReferenceVelocity = FixedValues(data, "ReferenceVelocity", 1)[0];
  const double level = data.Number("PressureLevel", 0);
  flow.Fluid.PressureLevel =
    static_cast<PressureLevels>(level == 1 || level == 2 ? static_cast<int>(level) : 0);
  flow.Boundaries.HasSolids = data.Number("HasSolids", 0) != 0;
  flow.Boundaries.BodiesOnSamples = data.Number("BodiesOnSamples", 0) != 0;
  if (const double unit = FixedValues(data, "WallUnitVelocity", 1)[0]; unit > 0)
  {
    const double length = data.Number("WallUnitLength", 1);
    flow.Scales.GridUnit = { length > 0 && std::isfinite(length) ? length : 1, unit };
  }
  if (!data.List("WallTemperatures").empty())
  {
    const auto temperatures = FixedValues(data, "WallTemperatures", 2);
    flow.Boundaries.WallTemperatures = { temperatures[0], temperatures[1] };
  }
  const auto rotation = FixedValues(data, "RotationRate", 3);
  const auto bounds = FixedValues(data, "DomainBounds", 6);
  flow.Boundaries.WallNormal = AxisFrom(data.Number("WallNormalAxis", -1));
  flow.Boundaries.Streamwise = AxisFrom(data.Number("StreamwiseAxis", -1));
  flow.Shape() = GridShape::From(data);
  const auto period = FixedValues(data, "Period", 3);
  const auto homogeneous = FixedValues(data, "HomogeneousAxes", 3);
  const auto walls = FixedValues(data, "Walls", 6);
  const auto positions = FixedValues(data, "WallPositions", 6);
  const auto velocities = FixedValues(data, "WallVelocities", 18);
  for (int axis = 0; axis < 3; ++axis)
  {
    flow.Axes[axis].Sliced = AxisFrom(data.Number("SliceNormalAxis", -1)) == axis;
    flow.Axes[axis].Period = std::max(0.0, period[axis]);
    flow.Axes[axis].Homogeneous = period[axis] > 0 || homogeneous[axis] != 0;
    const auto& faces = flow.Axes[axis].Faces = FiniteValues(data, FacesName(axis));
    if (std::adjacent_find(faces.begin(), faces.end(), std::greater_equal<>()) != faces.end())
    {
      Fail("The field data '", FacesName(axis), "' does not increase.");
    }
    flow.Axes[axis].Centres = FiniteValues(data, CentresName(axis));
    flow.Axes[axis].Centres.resize(
      flow.Axes[axis].Centres.size() + 1 == faces.size() ? faces.size() - 1 : 0);
    flow.Fluid.RotationRate[axis] = rotation[axis];
    for (int side = 0; side < 2; ++side)
    {
      const Index end = 2 * axis + side;
      flow.Axes[axis].Bounds[side] = bounds[end];
      flow.Boundaries.Ends[axis][side] = { walls[end] != 0, positions[end],
        { velocities[3 * end], velocities[3 * end + 1], velocities[3 * end + 2] } };
    }
  }
  const auto openings = FiniteValues(data, "Openings");
  for (std::size_t at = 0; at + OpeningValues <= openings.size(); at += OpeningValues)
  {
    const double* value = &openings[at];
    flow.Boundaries.Openings.push_back(
      { AxisFrom(value[0]), { value[1], value[2], value[3] }, { value[4], value[5], value[6] } });
  }
  return flow;
}

Metadata FlowDescription::ToMetadata() const
{
  // An empty entry removes an array of that name from the field data.
  const auto ifKnown = [](bool known, double value) { return std::vector<double>(known, value); };
  Metadata data = this->GridShape::ToMetadata();
  auto& numbers = data.Numbers;
  numbers["Viscosity"] = ifKnown(this->Fluid.Viscosity > 0, this->Fluid.Viscosity);
  numbers["ReferenceDensity"] = ifKnown(this->Fluid.Density > 0, this->Fluid.Density);
  numbers["Diffusivity"] = ifKnown(this->Fluid.Diffusivity > 0, this->Fluid.Diffusivity);
  numbers["GivenFrictionVelocity"] =
    ifKnown(this->Boundaries.FrictionVelocity > 0, this->Boundaries.FrictionVelocity);
  numbers["ReferenceVelocity"] =
    ifKnown(this->Scales.ReferenceVelocity > 0, this->Scales.ReferenceVelocity);
  numbers["WallUnitLength"] = ifKnown(this->Scales.IsRescaled(), this->Scales.GridUnit.Length);
  numbers["WallUnitVelocity"] = ifKnown(this->Scales.IsRescaled(), this->Scales.GridUnit.Velocity);
  const auto level = static_cast<int>(this->Fluid.PressureLevel);
  numbers["PressureLevel"] = ifKnown(level != 0, level);
  numbers["HasSolids"] = ifKnown(this->Boundaries.HasSolids, 1);
  numbers["BodiesOnSamples"] = ifKnown(this->Boundaries.BodiesOnSamples, 1);
  const auto temperatures = this->Boundaries.WallTemperatures.value_or(std::array<double, 2>{});
  numbers["WallTemperatures"].assign(temperatures.begin(),
    this->Boundaries.WallTemperatures ? temperatures.end() : temperatures.begin());
  numbers["RotationRate"].assign(this->Fluid.RotationRate.begin(),
    this->Fluid.RotationRate != Vector3{} ? this->Fluid.RotationRate.end()
                                          : this->Fluid.RotationRate.begin());
  numbers["WallNormalAxis"] =
    ifKnown(this->Boundaries.WallNormal >= 0, this->Boundaries.WallNormal);
  numbers["StreamwiseAxis"] =
    ifKnown(this->Boundaries.Streamwise >= 0, this->Boundaries.Streamwise);
  numbers["SliceNormalAxis"] = {};
  for (int axis = 0; axis < 3; ++axis)
  {
    numbers["Period"].push_back(this->Axes[axis].Period);
    numbers["HomogeneousAxes"].push_back(this->Axes[axis].Homogeneous);
    numbers[FacesName(axis)] =
      this->Axes[axis].HasCells() ? this->Axes[axis].Faces : std::vector<double>();
    numbers[CentresName(axis)] = OffsetCentres(this->Axes[axis]);
    if (this->Axes[axis].Sliced)
    {
      numbers["SliceNormalAxis"] = ifKnown(true, axis);
    }
    auto& bounds = numbers["DomainBounds"];
    bounds.insert(bounds.end(), this->Axes[axis].Bounds.begin(), this->Axes[axis].Bounds.end());
    for (const DomainEnd& end : this->Boundaries.Ends[axis])
    {
      numbers["Walls"].push_back(end.IsWall);
      numbers["WallPositions"].push_back(end.Position);
      auto& velocities = numbers["WallVelocities"];
      velocities.insert(velocities.end(), end.Velocity.begin(), end.Velocity.end());
    }
  }
  auto& openings = numbers["Openings"];
  for (const Opening& opening : this->Boundaries.Openings)
  {
    openings.push_back(opening.Axis);
    openings.insert(openings.end(), opening.Lower.begin(), opening.Lower.end());
    openings.insert(openings.end(), opening.Upper.begin(), opening.Upper.end());
  }
  return data;
}

void FlowDescription::SetPeriod(int axis, double period)
{
  this->Axes[axis].Period = period;
  this->Axes[axis].Homogeneous = period > 0;
  if (period > 0)
  {
    this->Boundaries.Ends[axis] = {};
  }
}

void FlowDescription::SetWall(int axis, int side, const Vector3& velocity)
{
  const std::vector<double>& faces = this->Axes[axis].Faces;
  this->Boundaries.Ends[axis][side] = { true, side == 0 ? faces.front() : faces.back(), velocity };
}

std::vector<double> OffsetCentres(const Axis& axis)
{
  for (Index i = 0; axis.HasCells() && i < axis.Count(); ++i)
  {
    if (std::abs(axis.Faces[i] + axis.Faces[i + 1] - 2 * axis.Centres[i]) >
      LeastOffset * axis.Width(i))
    {
      return axis.Centres;
    }
  }
  return {};
}

double FluidProperties::RequireViscosity() const
{
  if (!(this->Viscosity > 0))
  {
    Fail("The viscosity is unknown. Set Viscosity in FlowSetup, before this filter.");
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
  flow.Fluid.Viscosity /= length * velocity;
  flow.Fluid.Diffusivity /= length * velocity;
  flow.Boundaries.FrictionVelocity /= velocity;
  flow.Scales.GridUnit = { this->Scales.GridUnit.Length * length,
    this->Scales.GridUnit.Velocity * velocity };
  divide(flow.Fluid.RotationRate, velocity / length);
  for (int axis = 0; axis < 3; ++axis)
  {
    const double unit = axis == this->AzimuthalAxis ? 1 : length;
    flow.Axes[axis].Period /= unit;
    divide(flow.Axes[axis].Faces, unit);
    divide(flow.Axes[axis].Centres, unit);
    divide(flow.Axes[axis].Bounds, unit);
    for (DomainEnd& end : flow.Boundaries.Ends[axis])
    {
      end.Position /= unit;
      divide(end.Velocity, velocity);
    }
    for (Opening& opening : flow.Boundaries.Openings)
    {
      opening.Lower[axis] /= unit;
      opening.Upper[axis] /= unit;
    }
  }
  if (flow.AxisOrigin)
  {
    divide(*flow.AxisOrigin, length);
  }
  return flow;
}
}
