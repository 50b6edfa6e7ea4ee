#include "Filters/Roles/FirstRelease.h"

namespace wallflow
{
Metadata UpToDate(Metadata data)
{
  // The grid's unit of length was kept only as a result of WallUnits.
  if (data.Numbers.count("WallUnitVelocity") > 0)
  {
    data.Numbers.emplace("WallUnitLength", data.List("ViscousLength"));
  }
  return data;
}

ArrayRecord RecordOfFirstRelease(const std::string& name, int components, NameContext context)
{
  const FlowDescription flow = FlowDescription::From(context.FieldData);
  // HomogeneousAverage gave its means the names of their snapshots, and left no doubt of them.
  const bool averaged = context.FieldData.Number("Snapshots", 0) > 0;
  context.Arrays.erase(averaged ? "ReynoldsStress" : "");
  // A Cp with no pressure beside it was a coefficient, whatever its values.
  context.Least = [least = context.Least](const auto& array)
  { return std::min(least(array), 0.0); };
  ArrayRecord record = InterpretName(name, components, context);

  // Outside such an average, the dissipation was that of StrainInvariants.
  if (record.What == Quantity::TurbulentDissipation && !averaged)
  {
    record.What = Quantity::Derived;
    record.Form = ArrayRecord::Forms::Whole;
    record.Origin = "Dissipation";
  }
  // WallUnits had fixed names for the velocity and the pressure. It named the velocity's source
  // only where it scaled by a friction velocity that varies.
  const std::string unscaled = context.FieldData.Text("UnscaledVelocity");
  const bool velocity = record.What == Quantity::Velocity;
  if (record.IsScaled() && !record.IsVariance() && (velocity || record.IsPressure()) &&
    (!record.IsMean() || record.MeanInDoubt))
  {
    record.Origin =
      velocity && !unscaled.empty() ? unscaled : LikeliestArray(record.What, false, context);
    record.AveragedOver = InterpretName(record.Origin, components, context).AveragedOver;
  }
  if (record.IsScaled() && flow.Scales.IsRescaled() && !unscaled.empty())
  {
    record.UnitDoubt = ArrayRecord::UnitDoubts::Varies;
  }
  // WallUnits gave a Plus form to every such result that it met, so this one was made after it.
  if (record.HasDimensions() && !record.IsPressure() && !velocity && !record.IsScaled() &&
    context.Arrays.count(name + "Plus") == 0)
  {
    record.Unit = flow.Scales.GridUnit;
  }
  for (int axis = 0; axis < 3 && averaged; ++axis)
  {
    record.AveragedOver |=
      flow.Axes[axis].Homogeneous && flow.Axes[axis].Faces.empty() ? 1 << axis : 0;
  }
  return record;
}
}
