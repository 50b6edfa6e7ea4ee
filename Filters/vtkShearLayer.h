/**
 * @class vtkShearLayer
 * @brief The thicknesses and growth of a boundary layer, a mixing layer or a jet.
 *
 * Port 0 has a row for each streamwise station, from the mean over the span, or over rings for a
 * round jet, interpolated by cubics between grid lines. Port 1 is the profile in similarity form.
 *
 * Of a boundary layer it assumes, and checks, that the wall is where and moves as it is said to,
 * that the samples resolve the shear, and that the free stream is level or drifts along a line. If
 * the grid starts off the wall, the measures of the shear need a given friction velocity.
 *
 * @warning A measure that does not exist at a station is NaN there.
 */
#pragma once

#include "vtkWallFlowFilter.h"

#include "Filters/ShearLayers/ShearLayers.h"

class WALLFLOWFILTERS_EXPORT vtkShearLayer : public vtkWallFlowFilter
{
public:
  static vtkShearLayer* New();
  vtkTypeMacro(vtkShearLayer, vtkWallFlowFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// 0 (the default) for a boundary layer, 1 a mixing layer, 2 a jet.
  wallflowProperty(Kind, int, Options.Kind);
  /// 0 (the default) to tell from the flow, 1 for plane, 2 for round.
  wallflowProperty(JetShape, int, Options.JetShape);
  /// The co-flow around a jet. 0 by default.
  wallflowProperty(AmbientVelocity, double, Options.AmbientVelocity);
  ///@{
  /// The scales of a jet's decay constant. 1 by default.
  wallflowProperty(ExitVelocity, double, Options.ExitVelocity);
  wallflowProperty(NozzleSize, double, Options.NozzleSize);
  ///@}
  /// The stations of the growth rates and of port 1. Both 0 (the default) is automatic.
  wallflowPair(FitRange, Options.FitRange);

protected:
  vtkShearLayer();
  ~vtkShearLayer() override = default;

  void Filter(wallflow::Request& request, const wallflow::InputCatalogue& catalogue) override;

private:
  wallflow::LayerOptions Options;
};
