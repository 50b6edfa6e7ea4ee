#pragma once

#include "Plugin/Display/Underlay.h"

#include <vtkAbstractContextItem.h>

#include <vector>

class vtkRenderWindow;

namespace wallflow
{
/// Keeps a chart's legend off its curves, for as long as the chart holds an Underlay and the legend
/// is at ParaView's default, the top right. It takes the first free place between the axes, or else
/// goes beside or above them, and is left out of a view that is too small for that.
///
/// Where the curves lie is known only while the chart is painted, and a legend outside changes the
/// layout. So a frame in which the legend changes sides is rendered again. Between frames the
/// legend's settings are ParaView's, and no property changes.
class LegendKeeper : public vtkAbstractContextItem
{
public:
  static LegendKeeper* New();
  vtkTypeMacro(LegendKeeper, vtkAbstractContextItem);

  /// Gives a chart its keeper, unless it has one.
  static void PutIn(vtkChartXY* chart);
  bool Paint(vtkContext2D* context) override;

protected:
  LegendKeeper() = default;
  ~LegendKeeper() override = default;

private:
  enum class Side
  {
    Inside,
    Right,
    Above,
    Nowhere
  };

  vtkChartXY* Chart();
  std::vector<Underlay*> Underlays();
  bool IsInCharge();
  /// The rectangle between the axes as it would be with the legend inside.
  vtkRectf FullArea(const vtkRectf& legend);
  /// All that is drawn, as it would lie in an area.
  std::vector<Stroke> StrokesIn(const vtkRectf& area);
  void StartFrame();
  void EndFrame();

  vtkWeakPointer<vtkRenderWindow> Window;
  Side Wanted = Side::Inside;
  Side InFrame = Side::Inside;
  bool Repeating = false;
};
}
