#pragma once

// What ParaView's own filters have done to a stage's input. They leave no record, so this looks
// back along the pipeline, and compares what each filter took with what it gave. It sees nothing
// that happened before a file was saved, and of a filter with several inputs only the first.

#include "Common/Core/Metadata.h"

class vtkInformation;

namespace wallflow
{
bool HasDescription(const Metadata& fieldData);

/// Some filters, such as Gradient, pass on the grid without its field data. Gives the last field
/// data with a description, and under `DroppedBy` the filter's class; nothing if there was none.
Metadata DroppedDescription(vtkInformation* input);
constexpr const char* DroppedBy = "DroppedBy";

/// Whether a sub-extent of the input is read alone, and has the values that it has in the whole.
bool GivesSubExtents(vtkInformation* input);
/// Frees the input, and the data that it was made from.
void ReleaseUpstream(vtkInformation* input);

struct ArrayHistory
{
  bool Calculated = false; ///< by a Calculator or a script
  bool Converted = false;  ///< from points to cells, or the other way
  /// It is a component or a converted copy that ParaView made for some other filter.
  bool MadeOnRequest = false;
};
ArrayHistory HistoryOf(vtkInformation* input, const std::string& name, bool onCells);
}
