#pragma once

#include "Common/Request.h"
#include "Filters/Roles/Roles.h"

class vtkDataSet;

namespace wallflow
{
/**
 * What a filter's input holds: the door through which all arrays come in.
 *
 * Every array gets a record here: its own, the copy in the field data, or else its name's. Arrays
 * that ParaView has added for another filter's sake are left out. All ranks are assumed to have the
 * arrays and the field data of the first that has samples.
 */
class InputCatalogue
{
public:
  /// `grid` is the request's input, or made from it, and may be null. Collective.
  InputCatalogue(vtkDataSet* grid, Request& request);

  bool HasSamples() const { return this->AnySamples; }
  vtkDataSet* Grid() const { return this->Input; }
  const Metadata& FieldData() const { return this->Data; }
  /// Not yet fitted to the grid.
  const FlowDescription& Flow() const { return this->Description; }
  /// The class of the filter that dropped the description; empty if none did.
  std::string DescriptionDroppedBy() const;
  /// Those on points come first.
  const ArrayEntries& Arrays() const { return this->Entries; }
  ///@{
  /// For the stage whose job it is to correct them.
  ArrayEntries& Arrays() { return this->Entries; }
  FlowDescription& Flow() { return this->Description; }
  ///@}

  Roles RolesFor(const ArrayChoices& choices, Need need) const
  {
    return FindRoles(this->Entries, choices, need, this->Description.Scales.ReferenceVelocity);
  }

private:
  vtkDataSet* Input;
  bool AnySamples = false;
  Metadata Data;
  Metadata Dropped;
  FlowDescription Description;
  ArrayEntries Entries;
};

/// The array in a role that a stage uses, which tells the user of it. Throws for a failure.
std::optional<ArrayEntry> Take(const Finding& role, Request& request);
}
