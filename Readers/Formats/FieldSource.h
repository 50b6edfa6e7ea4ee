#pragma once

#include "Common/Core/Error.h"
#include "Common/Core/Field.h"
#include "Common/Core/FlowDescription.h"

namespace wallflow
{
/// Where each fact about a data set came from. Assumptions become warnings.
struct Provenance
{
  Messages Read;
  Messages Inferred;
  Messages Assumed;
};

/// What goes into the field data of one time step.
struct StepDescription
{
  FlowDescription Flow;
  Provenance Origins;
  Metadata Extras;  ///< values of the format's own
  std::string Path; ///< names the step in messages
};

/// A series of fields on one rectilinear grid: what a format gives to vtkWallFlowFieldReader.
/// The constructor of a format fills the members, and throws if no step can be read.
class FieldSource
{
public:
  struct ArrayInfo
  {
    std::string Name;
    int Components = 1;
    Precision Type = Precision::Double;
    bool OnByDefault = true;
  };

  std::vector<double> Times; ///< strictly increasing
  std::array<std::vector<double>, 3> Centres;
  /// The grid lines of the "Cells" centring. Empty along an axis where the grid is flat.
  std::array<std::vector<double>, 3> GridLines;
  std::vector<ArrayInfo> Arrays;
  bool HasSolids = false;

  virtual ~FieldSource() = default;

  /// Checks that a step's files fit the series, and describes it. Throws if they do not.
  virtual StepDescription Describe(Index step) = 0;

  /// Fills `target`, laid out over `cells`, reading no more than it needs.
  /// Returns false if it met a value that is not finite.
  virtual bool Read(
    Index step, const std::string& array, const Box& cells, const Field& target) = 0;

  /// Writes 1 for fluid and 0 for solid, laid out over `cells`. Called only with HasSolids.
  virtual void MarkFluid(const Box& /*cells*/, unsigned char* /*fluid*/) const {}
};
}
