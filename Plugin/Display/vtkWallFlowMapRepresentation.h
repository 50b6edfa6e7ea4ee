/**
 * @class vtkWallFlowMapRepresentation
 * @brief Draws an array of a flat grid in a chart, as a map with a colour bar.
 *
 * A chart, unlike a render view, has logarithmic axes and fills its window. The grid lies in the
 * x-y plane, and is whole on rank 0. Colours are interpolated between the samples. A map of
 * cavitation also gets its line of inception, and is grey where the water boils.
 */
#pragma once

#include "Plugin/Display/Versions.h"
#include "WallFlowDisplayModule.h"

#include <vtkXYChartRepresentation.h>

#include <array>
#include <memory>
#include <string>

namespace wallflow
{
class MapPainter;
}

class WALLFLOWDISPLAY_EXPORT vtkWallFlowMapRepresentation : public vtkXYChartRepresentation
{
public:
  static vtkWallFlowMapRepresentation* New();
  vtkTypeMacro(vtkWallFlowMapRepresentation, vtkXYChartRepresentation);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /// The array, with the arguments of SetInputArrayToProcess.
  void SelectArray(int, int, int, int association, const char* name);
  const char* GetArrayName() const { return this->ArrayName.c_str(); }
  ///@}
  ///@{
  /// The values at the ends of the colour bar. Equal ones, the default, take them from the data.
  vtkSetVector2Macro(ColorRange, double);
  vtkGetVector2Macro(ColorRange, double);
  ///@}
  ///@{
  /// Whether the colours follow the logarithm. Values that have none stay blank. Off by default.
  vtkSetMacro(LogarithmicColors, bool);
  vtkGetMacro(LogarithmicColors, bool);
  ///@}
  ///@{
  /// Whether the coordinates are the decimal logarithms of those to draw. Off by default.
  vtkSetMacro(CoordinatesAreLogarithms, bool);
  vtkGetMacro(CoordinatesAreLogarithms, bool);
  ///@}
  ///@{
  /// Whether the samples at the greatest x are left out: a spectrum's mode 0. Off by default.
  vtkSetMacro(HideLastColumn, bool);
  vtkGetMacro(HideLastColumn, bool);
  ///@}
  ///@{
  /// The same for the greatest y.
  vtkSetMacro(HideLastRow, bool);
  vtkGetMacro(HideLastRow, bool);
  ///@}
  ///@{
  /// The names of the coordinates, beside the pointer and in an exported table. x and y by default.
  vtkSetStdStringFromCharMacro(BottomQuantity);
  vtkSetStdStringFromCharMacro(LeftQuantity);
  ///@}
  ///@{
  /// Whether the line 27 x^2 / 4 + y^3 = 0 is drawn, for a map of R and Q. Off by default.
  vtkSetMacro(ZeroDiscriminant, bool);
  vtkGetMacro(ZeroDiscriminant, bool);
  ///@}

  void SetVisibility(bool visible) override;

protected:
  vtkWallFlowMapRepresentation();
  ~vtkWallFlowMapRepresentation() override;

  vtkSmartPointer<vtkDataObject> TransformInputData(vtkDataObject* data) override;
  vtkSmartPointer<vtkDataObject> TransformTable(vtkSmartPointer<vtkDataObject> tables) override;
  void PrepareForRendering() override;
  bool RemoveFromView(vtkView* view) override;
  /// A row for each sample that is drawn: its coordinates, its value, and the single values.
  bool Export(wallflow::ChartExporter* exporter) override;

private:
  std::string ArrayName;
  double ColorRange[2] = { 0, 0 };
  bool LogarithmicColors = false;
  bool CoordinatesAreLogarithms = false;
  bool HideLastColumn = false;
  bool HideLastRow = false;
  std::string BottomQuantity = "x";
  std::string LeftQuantity = "y";
  bool ZeroDiscriminant = false;
  std::unique_ptr<wallflow::MapPainter> Painter;
};
