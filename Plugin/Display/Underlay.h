#pragma once

#include <vtkAbstractContextItem.h>
#include <vtkRect.h>
#include <vtkVector.h>
#include <vtkWeakPointer.h>

#include <array>
#include <functional>
#include <string>
#include <vector>

class vtkAxis;
class vtkChartXY;
class vtkPlot;

namespace wallflow
{
/// A straight line between two pixels.
using Stroke = std::array<vtkVector2f, 2>;

/// The rectangle between a chart's axes.
vtkRectf AreaOf(vtkChartXY* chart);
/// How far along an axis a value lies, from 0 to 1. NaN if a logarithmic axis has no place for it.
float ShareOf(vtkAxis* axis, double value);

/// Paints in a chart, under its lines, what VTK has no plot for. It works in pixels, which spares
/// it the shifts and scales of a chart's own transform. It assumes the bottom and left axes, and
/// that it is painted before them.
class Underlay : public vtkAbstractContextItem
{
public:
  static Underlay* New();
  vtkTypeMacro(Underlay, vtkAbstractContextItem);

  /// Moves this into a chart, or with null out of the one that it is in. With `overLines`, it
  /// lies under the axes only.
  void PutIn(vtkChartXY* chart, bool overLines = false);
  /// Has the axes of one of the chart's corners span at least a rectangle, until the next PutIn.
  void Reserve(const std::array<double, 2>& x, const std::array<double, 2>& y, int corner);
  void SetPainter(std::function<void(vtkContext2D*)> painter)
  {
    this->Painter = std::move(painter);
  }
  bool Paint(vtkContext2D* context) override;

  /// Gives the text to show beside the pointer at a pixel, or none.
  std::function<std::string(const vtkVector2f&)> Tooltip;
  bool Hit(const vtkContextMouseEvent& mouse) override;
  bool MouseMoveEvent(const vtkContextMouseEvent& mouse) override;

  /// The edges of what was last painted, for the painter to add to. The legend keeps clear of them.
  std::vector<Stroke> Edges;

  vtkRectf Area() const { return AreaOf(this->Chart); }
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
