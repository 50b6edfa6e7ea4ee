#include "Filters/Checks/SinglePlane.h"

#include "Common/Core/Box.h"

namespace wallflow
{
PlaneLacks FindLacks(const PlaneEvidence& evidence)
{
  const bool component = evidence.Fluctuates && !evidence.Crosses;
  return { component, component || (evidence.Fluctuates && !evidence.IsUniformAcross) };
}

void WarnOfLacks(
  const PlaneLacks& lacks, int axis, const std::string& consequence, Messages& warnings)
{
  const char name = AxisName(axis);
  if (lacks.Component)
  {
    warnings.Add("The grid is one plane, and the velocity has no component along ", name, ", so ",
      consequence, ". If the flow is two-dimensional, set FlowSetup's Velocity", "XYZ"[axis],
      " to \"None\" in Python.");
  }
  else if (lacks.Derivatives)
  {
    warnings.Add("The grid is one plane, which gives no component's derivative along ", name,
      ", so ", consequence, ". If nothing varies along ", name,
      ", add that axis to FlowSetup's PeriodicAxes.");
  }
}
}
