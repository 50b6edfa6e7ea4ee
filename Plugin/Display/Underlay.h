#pragma once

#include <vtkAbstractContextItem.h>
#include <vtkRect.h>
#include <vtkVector.h>
#include <vtkWeakPointer.h>

#include <array>
#include <functional>
#include <vector>

class vtkChartXY;
class vtkPlot;

namespace wallflow
{
/// Paints in a chart, under its lines, what VTK has no plot for. It works in pixels, which spares
/// it the shifts and scales of a chart's own transform. It assumes the bottom and left axes, and
/// that it is painted before them.
class Underlay : public vtkAbstractContextItem
{
public:
  static Underlay* New();
  vtkTypeMacro(Underlay, vtkAbstractContextItem);

  /// Moves this into a chart, or with null out of the one that it is in.
  void PutIn(vtkChartXY* chart);
  /// Has the axes of one of the chart's corners span at least a rectangle, until the next PutIn.
  void Reserve(const std::array<double, 2>& x, const std::array<double, 2>& y, int corner);
  void SetPainter(std::function<void(vtkContext2D*)> painter)
  {
    this->Painter = std::move(painter);
  }
  bool Paint(vtkContext2D* context) override;

  /// The rectangle between the axes.
  vtkRectf Area() const;
  /// The pixel of a point. NaN if a logarithmic axis has no place for it.
  vtkVector2f Pixel(double x, double y) const;
  /// Has what is painted next stay between the axes, or no longer.
  void Clip(vtkContext2D* context, bool on) const;

protected:
  Underlay() = default;
  ~Underlay() override = default;

private:
  vtkWeakPointer<vtkChartXY> Chart;
  std::vector<vtkPlot*> Frames; ///< unseen lines, which the chart owns
  std::function<void(vtkContext2D*)> Painter;
};
}
