/**
 * @class vtkWallFlowFilter
 * @brief The base of the filters that take a vtkRectilinearGrid, a vtkImageData, or a curved
 * vtkStructuredGrid from FlowSetup.
 *
 * It asks for this rank's piece of the whole grid, whatever extent is wanted downstream: means and
 * periodic stencils need all of it. Of pieces that are not those of the ranks, the first gets
 * everything. An input without samples gives an empty output and no message, since the stage that
 * failed has given one.
 */
#pragma once

#include "WallFlowFiltersModule.h"
#include "vtkWallFlowAlgorithm.h"

#include "Filters/Input/InputCatalogue.h"

#include <vtkSmartPointer.h>

/// The choice of an input array. Select has the arguments of SetInputArrayToProcess, which is
/// avoided because ParaView would interpolate a misplaced array. Set prefers points to cells.
#define wallflowArrayProperty(name, member)                                                        \
  void Select##name(int, int, int, int association, const char* array)                             \
  {                                                                                                \
    const bool onCells = association == vtkDataObject::FIELD_ASSOCIATION_CELLS;                    \
    this->Assign(                                                                                  \
      this->member, wallflow::ArrayChoice{ array && *array ? array : "Automatic", onCells });      \
  }                                                                                                \
  void Set##name##Name(const char* array)                                                          \
  {                                                                                                \
    this->Select##name(0, 0, 0, 0, array);                                                         \
  }                                                                                                \
  const char* Get##name##Name() const                                                              \
  {                                                                                                \
    return this->member.Name.c_str();                                                              \
  }

namespace wallflow
{
class InputParts;
class TimeSteps;
}

class WALLFLOWFILTERS_EXPORT vtkWallFlowFilter : public vtkWallFlowAlgorithm
{
public:
  vtkTypeMacro(vtkWallFlowFilter, vtkWallFlowAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /// The array in each role that a filter has use for. "Automatic" (the default) goes by the
  /// arrays' records, and "None" leaves out all but the velocity.
  wallflowArrayProperty(Velocity, Choices[wallflow::Quantity::Velocity]);
  wallflowArrayProperty(Pressure, Choices[wallflow::Quantity::Pressure]);
  wallflowArrayProperty(Temperature, Choices[wallflow::Quantity::Temperature]);
  wallflowArrayProperty(ReynoldsStress, Choices[wallflow::Quantity::ReynoldsStress]);
  ///@}
  /// 0 (the default) to go by the record, 1 for a pressure, 2 for a pressure coefficient.
  wallflowProperty(PressureKind, int, Choices.PressureKind);

protected:
  explicit vtkWallFlowFilter(std::vector<OutputKind> outputs = { OutputKind::LikeInput });
  ~vtkWallFlowFilter() override = default;

  /// The input as a grid; null if there is none. Throws for any other type. Collective.
  virtual vtkSmartPointer<vtkDataSet> GridOf(wallflow::Request& request);

  /// Runs on every rank, if any has samples.
  virtual void Filter(wallflow::Request& request, const wallflow::InputCatalogue& catalogue) = 0;

  /// False for a filter that has work to do although the present time step is empty.
  virtual bool NeedsPresentInput(const wallflow::Request&) const { return true; }

  /// False for the filter that writes the flow's description.
  virtual bool NeedsDescription() const { return true; }

#ifndef __VTK_WRAP__
  friend class wallflow::InputParts;
  friend class wallflow::TimeSteps;
  using Need = wallflow::Need;
  wallflow::ArrayEntry VelocityIn(
    wallflow::Request& request, const wallflow::InputCatalogue& catalogue, Need need) const
  {
    return Take(catalogue.RolesFor(this->Choices, need).Of[wallflow::Quantity::Velocity], request)
      .value();
  }
#endif

  int FillInputPortInformation(int port, vtkInformation* information) override;
  void RequestInput(wallflow::Request& request) override;
  void Execute(wallflow::Request& request) override;

  wallflow::ArrayChoices Choices;
};
