/**
 * @class vtkWallFlowChartRepresentation
 * @brief A line chart that also draws losses below 0, error bands and the barycentric triangle.
 *
 * It changes a copy of the table, and paints the rest in an Underlay, so the stage's table keeps
 * its values. Columns are known by their names, and bands are drawn on the bottom and left axes
 * only.
 */
#pragma once

#include "WallFlowDisplayModule.h"

#include <vtkXYChartRepresentation.h>

class vtkContext2D;
namespace wallflow
{
class Underlay;
}

class WALLFLOWDISPLAY_EXPORT vtkWallFlowChartRepresentation : public vtkXYChartRepresentation
{
public:
  static vtkWallFlowChartRepresentation* New();
  vtkTypeMacro(vtkWallFlowChartRepresentation, vtkXYChartRepresentation);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /// Whether the quantities that are losses, such as DissipationPlus, are negated. Off by default.
  void SetLossesBelowZero(bool on);
  vtkGetMacro(LossesBelowZero, bool);
  ///@}
  ///@{
  /// Whether half of Isotropic is added to OneComponent, so that the one against the other is the
  /// map of Banerjee and others (J. Turbul. 2007). Off by default.
  void SetBarycentric(bool on);
  vtkGetMacro(Barycentric, bool);
  ///@}
  ///@{
  /// How many times the column NAMEError the band around NAME reaches to each side. 2 by default.
  vtkSetMacro(ErrorBand, double);
  vtkGetMacro(ErrorBand, double);
  ///@}

  void SetVisibility(bool visible) override;

protected:
  vtkWallFlowChartRepresentation();
  ~vtkWallFlowChartRepresentation() override;

  vtkSmartPointer<vtkDataObject> TransformTable(vtkSmartPointer<vtkDataObject> tables) override;
  void PrepareForRendering() override;
  bool RemoveFromView(vtkView* view) override;

private:
  void PaintBands(vtkContext2D* context);
  void PaintTriangle(vtkContext2D* context);

  bool LossesBelowZero = false;
  bool Barycentric = false;
  double ErrorBand = 2;
  vtkSmartPointer<wallflow::Underlay> Extras;
};
