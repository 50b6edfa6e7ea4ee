/**
 * @class vtkSeriesFilter
 * @brief The base of the filters that analyse one array through a whole series at once.
 *
 * Their outputs have no time. A run calls
 *
 * 1. Gather, which reads the series and keeps its sums. It is skipped until the input, Array,
 *    TimeRange or the filter's GatherSettings change.
 * 2. Conclude, which fills the tables, and combines those fields that it does not have yet.
 * 3. AddFields, which puts them on the input's grid. That output has no other arrays but the masks.
 */
#pragma once

#include "vtkWallFlowFilter.h"

#include <array>
#include <memory>

namespace wallflow
{
class FieldSeries;
class FlowInput;
}

class WALLFLOWFILTERS_EXPORT vtkSeriesFilter : public vtkWallFlowFilter
{
public:
  vtkTypeMacro(vtkSeriesFilter, vtkWallFlowFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// The array, with any number of components. "Automatic" (the default) takes the velocity.
  wallflowArrayProperty(Array, Array);
  /// The first and last time. The default takes all.
  wallflowPair(TimeRange, TimeRange);

protected:
  /// One of the outputs is like the input.
  explicit vtkSeriesFilter(std::vector<OutputKind> outputs);
  ~vtkSeriesFilter() override;

#ifndef __VTK_WRAP__
  /// What Gather depends on, as text.
  virtual std::string GatherSettings() const
  {
    return {};
  }
  ///@{
  /// Collective. AddFields returns the names of its arrays, first the one to show.
  virtual void Gather(
    wallflow::Request& request, wallflow::TimeSteps& steps, wallflow::FieldSeries& series) = 0;
  virtual void Conclude(
    wallflow::Request& request, wallflow::TimeSteps& steps, wallflow::FieldSeries& series) = 0;
  virtual std::vector<std::string> AddFields(wallflow::Request& request, wallflow::FlowInput& input,
    const wallflow::FieldSeries& series) = 0;
  ///@}
  /// Throws unless TimeRange has left enough times.
  static void RequireTimes(std::size_t count, std::size_t least);
  /// Whether the mean of the series is the velocity of the flow, in the unit of its grid and times.
  static bool CarriesItself(const wallflow::FlowInput& input, const wallflow::FieldSeries& series);
#endif
  /// The single values of the present time step do not hold of a series.
  void ClearFieldData(wallflow::Request& request);

  void Describe(wallflow::Request& request) override;
  void RequestInput(wallflow::Request& request) override;
  void Filter(wallflow::Request& request, const wallflow::InputCatalogue& catalogue) override;
  bool NeedsPresentInput(const wallflow::Request& request) const override;

  wallflow::ArrayChoice Array;
  std::array<double, 2> TimeRange{ -1e30, 1e30 };

private:
  struct Gathered;
  std::string KeyOf(const wallflow::Request& request);
  bool InputMayBeCut();
  /// False if the catalogue's grid is not that of the series.
  bool PublishFields(wallflow::Request& request, const wallflow::InputCatalogue& catalogue);

  std::unique_ptr<Gathered> Kept;
};
