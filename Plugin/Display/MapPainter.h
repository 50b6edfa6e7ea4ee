#pragma once

#include "Plugin/Display/Underlay.h"

#include <vtkNew.h>

#include <array>
#include <string>
#include <vector>

class vtkAxis;
class vtkChartXY;

namespace wallflow
{
/// Values over increasing coordinates, with x varying fastest.
struct MapData
{
  std::vector<double> X;
  std::vector<double> Y;
  std::vector<double> Values;
  ///@{
  /// Of a map of cavitation, and else empty. The first is 0 on the line of inception, and the
  /// second is negative where the water boils.
  std::vector<double> InceptionMargin;
  std::vector<double> Subcooling;
  ///@}
};

struct MapStyle
{
  std::string ArrayName;
  std::array<std::string, 2> Coordinates; ///< their names
  std::array<double, 2> Range;            ///< automatic unless it increases
  bool Logarithmic;
  bool ZeroDiscriminant;
};

/// Keeps a map and its colour bar in a chart, for as long as it exists. Each pixel between the
/// axes is interpolated from the four samples around it. It assumes at least 2 x 2 samples, and has
/// the chart's right axis to itself. The pointer shows the nearest sample.
class MapPainter
{
public:
  MapPainter(vtkChartXY* chart, MapData map, const MapStyle& style);
  ~MapPainter();
  MapPainter(const MapPainter&) = delete;
  MapPainter& operator=(const MapPainter&) = delete;

  const MapData& Data() const { return this->Map; }

private:
  using Rgba = std::array<unsigned char, 4>;

  void ChooseColors(const MapStyle& style);
  void LimitAxes(const std::array<double, 2>& x, const std::array<double, 2>& y);
  Rgba ColorOf(double value) const;
  /// The coordinates and the value of the sample nearest to a pixel; empty outside of the map.
  std::string Describe(const vtkVector2f& pixel, const MapStyle& style) const;
  /// The pixels of the samples along x, and along y.
  std::array<std::vector<float>, 2> Places() const;
  void PaintMap(vtkContext2D* context) const;
  void PaintBar(vtkContext2D* context) const;
  void PaintDiscriminant(vtkContext2D* context) const;
  void PaintLimits(vtkContext2D* context) const;

  vtkWeakPointer<vtkChartXY> Chart;
  MapData Map;
  bool Logarithmic;
  std::array<double, 2> Range{}; ///< of the values, or of their logarithms
  std::vector<Rgba> Colors;
  vtkNew<Underlay> Item;
  vtkNew<vtkAxis> Scale;
};
}
