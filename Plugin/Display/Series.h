#pragma once

// The series of one table in a line chart. ParaView shows every column that it meets, in a colour
// of its own; a note lists those that have been styled, so that each is styled once. These
// properties have no XML default, so a trace and a Python state always hold them.

#include "Plugin/Display/Proxies.h"

namespace wallflow
{
/// In the order in which tables lead a chart. The others draw what the leader draws.
enum class ChartRole
{
  Data,
  Reference,
  Law
};

struct SeriesSource
{
  ChartRole Kind = ChartRole::Data;
  int Ordinal = 0;  ///< among the chart's tables of that role
  std::string Name; ///< empty if the legend needs none
};

Names VisibleSeries(vtkSMProxy* display);

/// Draws `series` against `x`. A choice of the user's own stays, unless this one is `asked` for or
/// the last abscissa is gone. The first call that is not asked for takes what it finds as such.
void ChooseSeries(
  vtkSMProxy* display, const Names& columns, const std::string& x, const Names& series, bool asked);

/// Gives new columns their colour, line and label, and keeps the source in the labels up to date.
void StyleSeries(vtkSMProxy* display, const Names& columns, const SeriesSource& source);
}
