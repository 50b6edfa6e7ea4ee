/**
 * @class vtkWallFlowChartRepresentation
 * @brief A line chart that also draws losses below 0, error bands and the barycentric triangle.
 *
 * It changes a copy of the table, and paints the rest in an Underlay, so the stage's table keeps
 * its values. Columns are known by their names, and bands are drawn on the bottom and left axes
 * only. A LegendKeeper keeps the legend off the curves.
 */
#pragma once

#include "Plugin/Display/Versions.h"
#include "WallFlowDisplayModule.h"

#include <vtkXYChartRepresentation.h>

#include <string>
#include <vector>

class vtkContext2D;
class vtkPlot;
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
  /// Whether values that a logarithmic axis cannot show are left out. Off by default.
  void SetPositiveOnly(bool on);
  /// Two numbers, between which the abscissa of the rows to draw must lie. Empty, the default,
  /// draws all rows, and so does a range that holds fewer than two.
  void SetAbscissaRange(const char* range);
  /// Text for the middle of the chart.
  void SetNotice(const char* text) { this->Notice = text ? text : ""; }
  /// What the columns of an exported table have after their names, to tell them from another's.
  void SetSourceName(const char* name) { this->SourceName = name ? name : ""; }

  void SetVisibility(bool visible) override;

protected:
  vtkWallFlowChartRepresentation();
  ~vtkWallFlowChartRepresentation() override;

  vtkSmartPointer<vtkDataObject> TransformTable(vtkSmartPointer<vtkDataObject> tables) override;
  void PrepareForRendering() override;
  bool RemoveFromView(vtkView* view) override;
  /// The lines as they are drawn, under their columns' names, with errors and single values.
  bool Export(wallflow::ChartExporter* exporter) override;

private:
  std::vector<vtkPlot*> VisiblePlots();
  void PaintNotice(vtkContext2D* context);
  void PaintBands(vtkContext2D* context);
  void PaintTriangle(vtkContext2D* context);

  bool LossesBelowZero = false;
  bool Barycentric = false;
  bool PositiveOnly = false;
  double ErrorBand = 2;
  std::string AbscissaRange;
  std::string Notice;
  std::string SourceName;
  vtkSmartPointer<wallflow::Underlay> Extras;
  vtkSmartPointer<wallflow::Underlay> Words; ///< the notice, over the grid's lines
};
