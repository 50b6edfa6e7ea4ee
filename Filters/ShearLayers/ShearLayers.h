#pragma once

// The growth of a boundary layer, a mixing layer or a jet. Each streamwise station's mean profile
// is measured on its own, and lines are fitted through the measures. The stream must run along an
// axis.

#include "Common/Core/Table.h"
#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
struct LayerOptions
{
  enum Kinds
  {
    Boundary,
    Mixing,
    Jet
  };
  enum JetShapes
  {
    Automatic,
    Plane,
    Round
  };

  int Kind = Boundary;
  int JetShape = Automatic;
  double AmbientVelocity = 0;
  double ExitVelocity = 1;
  double NozzleSize = 1;
  std::array<double, 2> FitRange{}; ///< both 0 for automatic
};

struct LayerReport
{
  Table Stations;
  Table Similarity; ///< the mean scaled profile of the stations in the fit
  Index NonFinite = 0;
};

/// The measures of a shear layer at each streamwise station, and their growth. Collective.
LayerReport MeasureLayer(
  const FlowGrid& grid, const Field& velocity, const LayerOptions& options, Messages& warnings);
}
