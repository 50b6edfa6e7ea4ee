#include "Plugin/Display/Underlay.h"

#include <vtkAxis.h>
#include <vtkChartXY.h>
#include <vtkContext2D.h>
#include <vtkContextDevice2D.h>
#include <vtkContextMouseEvent.h>
#include <vtkContextScene.h>
#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkObjectFactory.h>
#include <vtkPen.h>
#include <vtkPlot.h>
#include <vtkTable.h>
#include <vtkTooltipItem.h>
#include <vtkTransform2D.h>

#include <cmath>
#include <utility>

namespace wallflow
{
vtkStandardNewMacro(Underlay);

namespace
{
constexpr float PointerWidth = 16; ///< in pixels
}

vtkRectf AreaOf(vtkChartXY* chart)
{
  vtkAxis* bottom = chart->GetAxis(vtkAxis::BOTTOM);
  vtkAxis* left = chart->GetAxis(vtkAxis::LEFT);
  return { bottom->GetPoint1()[0], left->GetPoint1()[1],
    bottom->GetPoint2()[0] - bottom->GetPoint1()[0], left->GetPoint2()[1] - left->GetPoint1()[1] };
}

float ShareOf(vtkAxis* axis, double value)
{
  const double scaled = axis->GetLogScaleActive() ? std::log10(value > 0 ? value : -1) : value;
  return static_cast<float>(
    (scaled - axis->GetMinimum()) / (axis->GetMaximum() - axis->GetMinimum()));
}

void Underlay::PutIn(vtkChartXY* chart, bool overLines)
{
  for (vtkPlot* frame : std::exchange(this->Frames, {}))
  {
    if (this->Chart)
    {
      this->Chart->RemovePlotInstance(frame);
    }
  }
  if (this->Chart && this->Chart != chart)
  {
    this->Chart->RemoveItem(this);
  }
  if (chart && this->Chart != chart)
  {
    const vtkIdType under = overLines ? chart->GetItemIndex(chart->GetAxis(vtkAxis::LEFT)) : 0;
    chart->StackUnder(chart->AddItem(this), under);
  }
  this->Chart = chart;
}

void Underlay::Reserve(const std::array<double, 2>& x, const std::array<double, 2>& y, int corner)
{
  vtkNew<vtkTable> table;
  for (const auto& [name, ends] : { std::pair("x", x), std::pair("y", y) })
  {
    vtkNew<vtkDoubleArray> column;
    column->SetName(name);
    column->InsertNextValue(ends[0]);
    column->InsertNextValue(ends[1]);
    table->AddColumn(column);
  }
  vtkPlot* frame = this->Frames.emplace_back(this->Chart->AddPlot(vtkChart::LINE));
  frame->SetInputData(table, 0, 1);
  frame->GetPen()->SetLineType(vtkPen::NO_PEN);
  frame->SetLegendVisibility(false);
  this->Chart->SetPlotCorner(frame, corner);
}

bool Underlay::Paint(vtkContext2D* context)
{
  // Of an axis that has no room, VTK keeps a range of NaN, and would paint ticks that it has
  // dropped.
  for (int n = 0; this->Chart && n < this->Chart->GetNumberOfAxes(); ++n)
  {
    vtkAxis* axis = this->Chart->GetAxis(n);
    if (std::isnan(axis->GetUnscaledMinimum() + axis->GetUnscaledMaximum()))
    {
      axis->SetUnscaledRange(1, 10);
      this->Chart->RecalculateBounds();
    }
    if (axis->GetTickScenePositions()->GetNumberOfTuples() !=
      axis->GetTickPositions()->GetNumberOfTuples())
    {
      axis->Modified();
      axis->Update();
    }
  }
  this->Edges.clear();
  if (this->Painter && this->Chart && this->Area().GetWidth() >= 1 && this->Area().GetHeight() >= 1)
  {
    this->Painter(context);
  }
  return true;
}

bool Underlay::Hit(const vtkContextMouseEvent& mouse)
{
  return this->Tooltip && this->Chart && this->Chart->Hit(mouse);
}

bool Underlay::MouseMoveEvent(const vtkContextMouseEvent& mouse)
{
  if (mouse.GetButton() != vtkContextMouseEvent::NO_BUTTON || !this->Hit(mouse))
  {
    return false; // for the chart, which pans and zooms
  }
  const std::string text = this->Tooltip(mouse.GetPos());
  vtkTooltipItem* box = this->Chart->GetTooltip();
  box->SetText(text);
  box->SetPosition(mouse.GetPos().GetX() + PointerWidth, mouse.GetPos().GetY());
  box->SetVisible(!text.empty());
  this->GetScene()->SetDirty(true);
  return true;
}

vtkVector2f Underlay::Pixel(double x, double y) const
{
  const vtkRectf area = this->Area();
  return { area.GetX() + area.GetWidth() * ShareOf(this->Chart->GetAxis(vtkAxis::BOTTOM), x),
    area.GetY() + area.GetHeight() * ShareOf(this->Chart->GetAxis(vtkAxis::LEFT), y) };
}

void Underlay::Clip(vtkContext2D* context, bool on) const
{
  // A large screenshot is made in tiles, each with a transform of its own.
  const vtkRectf area = this->Area();
  std::array<float, 4> corners{ area.GetLeft(), area.GetBottom(), area.GetRight(), area.GetTop() };
  context->GetTransform()->TransformPoints(corners.data(), corners.data(), 2);
  std::array<int, 4> window{ static_cast<int>(corners[0]), static_cast<int>(corners[1]),
    static_cast<int>(corners[2] - corners[0]), static_cast<int>(corners[3] - corners[1]) };
  context->GetDevice()->SetClipping(window.data());
  context->GetDevice()->EnableClipping(on);
}
}
