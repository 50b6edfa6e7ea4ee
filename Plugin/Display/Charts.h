#pragma once

// Charts of tables and maps of grids, from the hints that docs/architecture.md describes. What a
// chart should show is worked out anew from its stages, and offered to the properties. The first
// table of data leads a chart, and references and laws draw what it draws.

#include <string>

class vtkSMOutputPort;
class vtkSMProxy;

namespace wallflow
{
/// The column against which a port's table is drawn; empty if no Chart hint fits it.
std::string AbscissaOf(vtkSMOutputPort* port);

/// Gives a new chart or map, which is not in its view yet, the first values of those properties
/// that have no XML default. With `claim`, RefreshChart will also set the view's titles and scales.
void StartChart(vtkSMProxy* display, vtkSMProxy* view, bool claim);

/// Brings the series, legend and titles in line with the stages that a view shows. It leaves alone
/// what the user has set.
void RefreshChart(vtkSMProxy* view);
}
