#include "Plugin/Display/LegendKeeper.h"

#include <vtkAxis.h>
#include <vtkChartLegend.h>
#include <vtkChartXY.h>
#include <vtkCommand.h>
#include <vtkContextMapper2D.h>
#include <vtkContextScene.h>
#include <vtkDataArray.h>
#include <vtkObjectFactory.h>
#include <vtkPlot.h>
#include <vtkRenderWindow.h>
#include <vtkRenderer.h>
#include <vtkTable.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

namespace wallflow
{
vtkStandardNewMacro(LegendKeeper);

namespace
{
// In pixels of a screen.
constexpr float Clearance = 6;  ///< from the axes and the curves: more than half a marker
constexpr float OuterGap = 10;  ///< what vtkChartXY adds to the size of a legend outside
constexpr float LeastRoom = 40; ///< judgement: a narrower chart is not worth a legend

/// The places to try, from 0 to 1 across the room that the legend leaves: first the corners, then
/// along the edges, then the middle.
std::vector<vtkVector2f> Places()
{
  constexpr std::array<float, 7> steps{ 1, 0, 0.5F, 0.85F, 0.15F, 0.7F, 0.3F };
  std::vector<vtkVector2f> places;
  for (const float y : steps)
  {
    for (const float x : steps)
    {
      places.emplace_back(x, y);
    }
  }
  const auto edges = [](const vtkVector2f& place)
  { return (place[0] == 0 || place[0] == 1 ? 1 : 0) + (place[1] == 0 || place[1] == 1 ? 1 : 0); };
  std::stable_sort(places.begin(), places.end(),
    [&](const vtkVector2f& a, const vtkVector2f& b) { return edges(a) > edges(b); });
  return places;
}

/// Whether any part of a stroke lies in the box between two corners.
bool Crosses(const Stroke& stroke, const Stroke& box)
{
  double first = 0;
  double last = 1;
  for (int axis = 0; axis < 2; ++axis)
  {
    const double start = stroke[0][axis];
    const double end = stroke[1][axis];
    if (!std::isfinite(start + end) || std::max(start, end) < box[0][axis] ||
      std::min(start, end) > box[1][axis])
    {
      return false;
    }
    if (start != end)
    {
      const double low = (box[0][axis] - start) / (end - start);
      const double high = (box[1][axis] - start) / (end - start);
      first = std::max(first, std::min(low, high));
      last = std::min(last, std::max(low, high));
    }
  }
  return first <= last;
}

std::optional<vtkVector2f> FreePlace(
  const vtkRectf& legend, const vtkRectf& area, const std::vector<Stroke>& strokes, float clearance)
{
  const float width = legend.GetWidth() + 2 * clearance;
  const float height = legend.GetHeight() + 2 * clearance;
  for (const vtkVector2f& place : Places())
  {
    const float x = area.GetX() + place[0] * (area.GetWidth() - width);
    const float y = area.GetY() + place[1] * (area.GetHeight() - height);
    const Stroke box{ vtkVector2f(x, y), vtkVector2f(x + width, y + height) };
    if (width <= area.GetWidth() && height <= area.GetHeight() &&
      std::none_of(
        strokes.begin(), strokes.end(), [&](const Stroke& stroke) { return Crosses(stroke, box); }))
    {
      return vtkVector2f(x + clearance, y + clearance);
    }
  }
  return std::nullopt;
}
}

void LegendKeeper::PutIn(vtkChartXY* chart)
{
  for (vtkIdType n = 0; n < chart->GetNumberOfItems(); ++n)
  {
    if (LegendKeeper::SafeDownCast(chart->GetItem(n)))
    {
      return;
    }
  }
  // After the underlays, whose edges it needs, and before the legend.
  chart->StackUnder(
    chart->AddItem(vtkNew<LegendKeeper>()), chart->GetItemIndex(chart->GetLegend()));
}

vtkChartXY* LegendKeeper::Chart()
{
  return vtkChartXY::SafeDownCast(this->GetParent());
}

std::vector<Underlay*> LegendKeeper::Underlays()
{
  std::vector<Underlay*> found;
  for (vtkIdType n = 0; n < this->Chart()->GetNumberOfItems(); ++n)
  {
    if (auto* underlay = Underlay::SafeDownCast(this->Chart()->GetItem(n)))
    {
      found.push_back(underlay);
    }
  }
  return found;
}

bool LegendKeeper::IsInCharge()
{
  vtkChartLegend* legend = this->Chart()->GetLegend();
  return legend->GetVisible() && legend->GetInline() &&
    legend->GetHorizontalAlignment() == vtkChartLegend::RIGHT &&
    legend->GetVerticalAlignment() == vtkChartLegend::TOP && !this->Underlays().empty();
}

vtkRectf LegendKeeper::FullArea(const vtkRectf& legend)
{
  const vtkVector2i scale = this->GetScene()->GetLogicalTileScale();
  const auto freed = [&](int axis, int scene, float end)
  {
    const float taken = legend[2 + axis] + OuterGap * static_cast<float>(scale[axis]);
    const int least = this->Chart()->GetHiddenAxisBorder() * scale[axis];
    return std::min(taken, static_cast<float>(scene - least) - end);
  };
  vtkRectf area = AreaOf(this->Chart());
  if (this->InFrame == Side::Right)
  {
    area[2] += freed(0, this->GetScene()->GetSceneWidth(), area.GetRight());
  }
  else if (this->InFrame == Side::Above)
  {
    area[3] += freed(1, this->GetScene()->GetSceneHeight(), area.GetTop());
  }
  return area;
}

std::vector<Stroke> LegendKeeper::StrokesIn(const vtkRectf& area)
{
  const auto pixel = [&](float x, float y)
  { return vtkVector2f(area.GetX() + x * area.GetWidth(), area.GetY() + y * area.GetHeight()); };
  std::vector<Stroke> strokes;
  const vtkRectf painted = AreaOf(this->Chart());
  const auto moved = [&](const vtkVector2f& at)
  { return pixel((at[0] - painted[0]) / painted[2], (at[1] - painted[1]) / painted[3]); };
  for (const Underlay* underlay : this->Underlays())
  {
    for (const Stroke& edge : underlay->Edges)
    {
      strokes.push_back({ moved(edge[0]), moved(edge[1]) });
    }
  }
  for (vtkIdType n = 0; n < this->Chart()->GetNumberOfPlots(); ++n)
  {
    vtkPlot* plot = this->Chart()->GetPlot(n);
    vtkTable* table =
      plot->GetVisible() && plot->GetLegendVisibility() ? plot->GetInput() : nullptr;
    const auto column = [&](int which)
    { return table ? plot->GetData()->GetInputArrayToProcess(which, table) : nullptr; };
    vtkDataArray* x = plot->GetUseIndexForXSeries() ? nullptr : column(0);
    vtkDataArray* y = column(1);
    vtkVector2f last(std::numeric_limits<float>::quiet_NaN());
    for (vtkIdType row = 0; y && row < y->GetNumberOfTuples(); ++row)
    {
      const vtkVector2f at =
        pixel(ShareOf(plot->GetXAxis(), x ? x->GetComponent(row, 0) : static_cast<double>(row)),
          ShareOf(plot->GetYAxis(), y->GetComponent(row, 0)));
      strokes.push_back({ std::isfinite(last[0] + last[1]) ? last : at, at });
      last = at;
    }
  }
  return strokes;
}

bool LegendKeeper::Paint(vtkContext2D* context)
{
  if (vtkRenderer* renderer = this->GetScene()->GetRenderer(); renderer && !this->Window)
  {
    this->Window = renderer->GetRenderWindow();
    this->Window->AddObserver(vtkCommand::StartEvent, this, &LegendKeeper::StartFrame);
    this->Window->AddObserver(vtkCommand::EndEvent, this, &LegendKeeper::EndFrame);
  }
  if (this->InFrame == Side::Inside && !this->IsInCharge())
  {
    this->Wanted = Side::Inside;
    return true;
  }
  const auto scale = static_cast<float>(this->GetScene()->GetLogicalTileScale().GetX());
  const vtkRectf legend = this->Chart()->GetLegend()->GetBoundingRect(context);
  const vtkRectf area = this->FullArea(legend);
  if (const auto place = FreePlace(legend, area, this->StrokesIn(area), Clearance * scale))
  {
    this->Wanted = Side::Inside;
    if (this->InFrame == Side::Inside)
    {
      this->Chart()->GetLegend()->SetPoint(*place);
    }
    return true;
  }
  const auto roomLeft = [&](float width, float height, bool fits)
  { return fits && std::min(width, height) >= LeastRoom * scale ? width * height : 0; };
  const float beside = roomLeft(
    area.GetWidth() - legend.GetWidth(), area.GetHeight(), legend.GetHeight() <= area.GetTop());
  const float above = roomLeft(
    area.GetWidth(), area.GetHeight() - legend.GetHeight(), legend.GetWidth() <= area.GetWidth());
  this->Wanted =
    std::max(beside, above) == 0 ? Side::Nowhere : (beside >= above ? Side::Right : Side::Above);
  return true;
}

void LegendKeeper::StartFrame()
{
  this->InFrame = this->IsInCharge() ? this->Wanted : Side::Inside;
  if (vtkChartLegend* legend = this->Chart()->GetLegend(); this->InFrame != Side::Inside)
  {
    legend->SetInline(false);
    legend->SetVisible(this->InFrame != Side::Nowhere);
    legend->SetHorizontalAlignment(
      this->InFrame == Side::Above ? vtkChartLegend::CENTER : vtkChartLegend::RIGHT);
  }
}

void LegendKeeper::EndFrame()
{
  const Side painted = std::exchange(this->InFrame, Side::Inside);
  if (vtkChartLegend* legend = this->Chart()->GetLegend(); painted != Side::Inside)
  {
    legend->SetInline(true);
    legend->SetVisible(true);
    legend->SetHorizontalAlignment(vtkChartLegend::RIGHT);
  }
  if (painted != this->Wanted && !this->Repeating)
  {
    this->Repeating = true;
    this->Window->Render();
    this->Repeating = false;
  }
}
}
