#pragma once

#include "Common/Core/Box.h"

#include <map>
#include <vector>

namespace wallflow
{
/// Whether two times differ by no more than storing them as floats explains. NaN matches any.
bool SameTime(double first, double second);

/// The last step at or before a time, as in VTK's readers, allowing for rounding.
Index StepAt(const std::vector<double>& times, double time);

/// The time of a step's number, on the line through the two nearest numbers whose times are known.
/// With only one of those, steps are one unit of time apart.
double InterpolateTime(const std::map<double, double>& known, double number);
}
