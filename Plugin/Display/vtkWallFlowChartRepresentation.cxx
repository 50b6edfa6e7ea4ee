#include "vtkWallFlowChartRepresentation.h"

#include "Plugin/Display/ExportedColumns.h"
#include "Plugin/Display/LegendKeeper.h"
#include "Plugin/Display/Quantities.h"
#include "Plugin/Display/Underlay.h"

#include <vtkAxis.h>
#include <vtkBrush.h>
#include <vtkChartXY.h>
#include <vtkCompositeDataIterator.h>
#include <vtkCompositeDataSet.h>
#include <vtkContext2D.h>
#include <vtkContextMapper2D.h>
#include <vtkDataSetAttributes.h>
#include <vtkDoubleArray.h>
#include <vtkIdList.h>
#include <vtkObjectFactory.h>
#include <vtkPen.h>
#include <vtkPlot.h>
#include <vtkTable.h>
#include <vtkTextProperty.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>
#include <utility>

using namespace wallflow;

vtkStandardNewMacro(vtkWallFlowChartRepresentation);

namespace
{
/// Of a spectrum's peak. What lies below is the rounding of single precision, squared.
constexpr double LeastShare = 1e-14;

vtkDataArray* ColumnOf(vtkTable* table, const std::string& name)
{
  return vtkDataArray::SafeDownCast(table->GetColumnByName(name.c_str()));
}

/// Puts another array in a column's place, since the stage owns the one that is there.
template <typename Change>
void Replace(vtkTable* table, vtkDataArray* column, Change&& change)
{
  vtkNew<vtkDoubleArray> changed;
  changed->SetName(column->GetName());
  for (vtkIdType row = 0; row < column->GetNumberOfTuples(); ++row)
  {
    changed->InsertNextValue(change(row, column->GetComponent(row, 0)));
  }
  table->AddColumn(changed);
}

void KeepPositive(vtkTable* table, vtkDataArray* column)
{
  if (const double least = LeastShare * column->GetFiniteRange()[1]; least > 0)
  {
    Replace(
      table, column, [&](vtkIdType, double value) { return value > least ? value : std::nan(""); });
  }
  else
  {
    table->RemoveColumnByName(column->GetName());
  }
}

void KeepRows(vtkTable* table, vtkDataArray* abscissa, const std::string& range)
{
  std::istringstream ends(range);
  ends.imbue(std::locale::classic());
  double low = 0;
  double high = 0;
  ends >> low >> high;
  vtkNew<vtkIdList> rows;
  for (vtkIdType row = 0; abscissa && ends && row < abscissa->GetNumberOfTuples(); ++row)
  {
    if (const double x = abscissa->GetComponent(row, 0); x >= low && x <= high)
    {
      rows->InsertNextId(row);
    }
  }
  for (vtkIdType n = 0; rows->GetNumberOfIds() > 1 && n < table->GetNumberOfColumns(); ++n)
  {
    vtkAbstractArray* column = table->GetColumn(n);
    const auto kept = vtk::TakeSmartPointer(column->NewInstance());
    kept->SetName(column->GetName());
    kept->SetNumberOfComponents(column->GetNumberOfComponents());
    kept->SetNumberOfTuples(rows->GetNumberOfIds());
    column->GetTuples(rows, kept);
    table->GetRowData()->AddArray(kept);
  }
}

/// Breaks a text between its words, into lines that fit a width.
std::string Wrapped(vtkContext2D* context, const std::string& text, float width)
{
  std::string done;
  std::istringstream paragraphs(text);
  for (std::string paragraph; std::getline(paragraphs, paragraph);)
  {
    std::string line;
    std::istringstream words(paragraph);
    for (std::string word; words >> word;)
    {
      const std::string longer = line.empty() ? word : (line + " ").append(word);
      std::array<float, 4> bounds{};
      context->ComputeStringBounds(longer, bounds.data());
      const bool fits = bounds[2] <= width || line.empty();
      done += fits ? "" : line + "\n";
      line = fits ? longer : word;
    }
    done += line + "\n";
  }
  return done.substr(0, done.size() - 1);
}
}

vtkWallFlowChartRepresentation::vtkWallFlowChartRepresentation()
  : Extras(vtkSmartPointer<Underlay>::New())
  , Words(vtkSmartPointer<Underlay>::New())
{
  this->Extras->SetPainter(
    [this](vtkContext2D* context)
    {
      if (this->GetLocalOutput())
      {
        this->Extras->Clip(context, true);
        this->PaintBands(context);
        this->PaintTriangle(context);
        this->Extras->Clip(context, false);
      }
    });
  this->Words->SetPainter([this](vtkContext2D* context) { this->PaintNotice(context); });
}

vtkWallFlowChartRepresentation::~vtkWallFlowChartRepresentation()
{
  this->Extras->PutIn(nullptr);
  this->Words->PutIn(nullptr);
}

void vtkWallFlowChartRepresentation::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "LossesBelowZero: " << this->LossesBelowZero << "\n"
     << indent << "Barycentric: " << this->Barycentric << "\n"
     << indent << "ErrorBand: " << this->ErrorBand << "\n"
     << indent << "PositiveOnly: " << this->PositiveOnly << "\n"
     << indent << "AbscissaRange: " << this->AbscissaRange << "\n"
     << indent << "Notice: " << this->Notice << "\n"
     << indent << "SourceName: " << this->SourceName << "\n";
}

void vtkWallFlowChartRepresentation::SetLossesBelowZero(bool on)
{
  if (std::exchange(this->LossesBelowZero, on) != on)
  {
    this->MarkModified();
  }
}

void vtkWallFlowChartRepresentation::SetBarycentric(bool on)
{
  if (std::exchange(this->Barycentric, on) != on)
  {
    this->MarkModified();
  }
}

void vtkWallFlowChartRepresentation::SetPositiveOnly(bool on)
{
  if (std::exchange(this->PositiveOnly, on) != on)
  {
    this->MarkModified();
  }
}

void vtkWallFlowChartRepresentation::SetAbscissaRange(const char* range)
{
  if (range && std::exchange(this->AbscissaRange, range) != range)
  {
    this->MarkModified();
  }
}

vtkSmartPointer<vtkDataObject> vtkWallFlowChartRepresentation::TransformTable(
  vtkSmartPointer<vtkDataObject> tables)
{
  // The kind of tree that holds the tables depends on ParaView's version.
  auto* tree = vtkCompositeDataSet::SafeDownCast(tables);
  if (!tree)
  {
    return this->Superclass::TransformTable(tables);
  }
  const auto leaf = vtk::TakeSmartPointer(tree->NewIterator());
  for (leaf->InitTraversal(); !leaf->IsDoneWithTraversal(); leaf->GoToNextItem())
  {
    auto* original = vtkTable::SafeDownCast(leaf->GetCurrentDataObject());
    if (!original)
    {
      continue;
    }
    vtkNew<vtkTable> table;
    table->ShallowCopy(original);
    const std::string x = this->GetXAxisSeriesName() ? this->GetXAxisSeriesName() : "";
    for (vtkIdType n = 0; n < original->GetNumberOfColumns(); ++n)
    {
      auto* column = vtkDataArray::SafeDownCast(original->GetColumn(n));
      if (!column || !column->GetName())
      {
        continue;
      }
      if (this->LossesBelowZero && StyleOf(column->GetName()).Is(QuantityStyle::Loss))
      {
        Replace(table, column, [](vtkIdType, double value) { return -value; });
      }
      else if (this->PositiveOnly && column->GetName() != x && column->GetDataType() != VTK_CHAR)
      {
        KeepPositive(table, column);
      }
    }
    vtkDataArray* across = ColumnOf(original, "OneComponent");
    vtkDataArray* height = ColumnOf(original, "Isotropic");
    if (this->Barycentric && across && height)
    {
      Replace(table, across,
        [&](vtkIdType row, double value) { return value + height->GetComponent(row, 0) / 2; });
    }
    KeepRows(table, ColumnOf(original, x), this->AbscissaRange);
    tree->SetDataSet(leaf, table);
  }
  PassSingleValues(this->GetInput(), tables);
  return this->Superclass::TransformTable(tables);
}

void vtkWallFlowChartRepresentation::PrepareForRendering()
{
  this->Superclass::PrepareForRendering();
  this->Extras->PutIn(this->GetChart());
  this->Words->PutIn(this->GetChart(), true);
  LegendKeeper::PutIn(this->GetChart());
  if (this->Barycentric)
  {
    this->Extras->Reserve({ -0.05, 1.05 }, { -0.08, 1.08 }, 0);
  }
}

void vtkWallFlowChartRepresentation::SetVisibility(bool visible)
{
  this->Superclass::SetVisibility(visible);
  if (!visible)
  {
    this->Extras->PutIn(nullptr);
    this->Words->PutIn(nullptr);
  }
}

bool vtkWallFlowChartRepresentation::RemoveFromView(vtkView* view)
{
  this->Extras->PutIn(nullptr);
  this->Words->PutIn(nullptr);
  return this->Superclass::RemoveFromView(view);
}

std::vector<vtkPlot*> vtkWallFlowChartRepresentation::VisiblePlots()
{
  std::vector<vtkPlot*> plots;
  for (vtkIdType n = 0; this->GetLocalOutput() && n < this->GetChart()->GetNumberOfPlots(); ++n)
  {
    vtkPlot* plot = this->GetChart()->GetPlot(n);
    if (plot->GetVisible() && plot->GetInput() == this->GetLocalOutput())
    {
      plots.push_back(plot);
    }
  }
  return plots;
}

bool vtkWallFlowChartRepresentation::Export(ChartExporter* exporter)
{
  const std::vector<vtkPlot*> plots = this->VisiblePlots();
  vtkTable* table = this->GetLocalOutput();
  vtkDataArray* x = plots.empty() || this->GetUseIndexForXAxis()
    ? nullptr
    : ColumnOf(table, this->GetXAxisSeriesName());
  // Other exporters than that of tables want the lines with their labels and styles.
  if (!x || !exporter->IsA("vtkCSVExporter"))
  {
    return this->Superclass::Export(exporter);
  }
  // The exporter sorts the rows by the abscissa, and would run two with the same one together.
  std::vector<vtkIdType> rows;
  std::vector<double> places;
  std::multiset<double> taken;
  for (vtkIdType row = 0; row < x->GetNumberOfTuples(); ++row)
  {
    if (double place = x->GetComponent(row, 0); std::isfinite(place))
    {
      const double step = std::nextafter(std::abs(place), VTK_DOUBLE_MAX) - std::abs(place);
      place += step * static_cast<double>(taken.count(place));
      taken.insert(x->GetComponent(row, 0));
      rows.push_back(row);
      places.push_back(place);
    }
  }
  const ExportedColumn abscissa =
    NewColumn(this->Barycentric ? "OneComponent+Isotropic/2" : x->GetName(), places);
  const std::string source = this->SourceName.empty() ? "" : " (" + this->SourceName + ")";
  const auto add = [&](const std::string& name, const std::string& sign)
  {
    if (vtkDataArray* column = ColumnOf(table, name))
    {
      std::vector<double> values(rows.size());
      std::transform(rows.begin(), rows.end(), values.begin(),
        [&](vtkIdType row) { return column->GetComponent(row, 0); });
      exporter->AddColumn(NewColumn(name, values), (sign + name + source).c_str(), abscissa);
    }
  };
  // The height of a point in the triangle, or of a spectrum.
  if (x != ColumnOf(table, "YPlus") && !table->GetFieldData()->HasArray("YPlus"))
  {
    add("YPlus", "");
  }
  for (vtkPlot* plot : plots)
  {
    const std::string name = plot->GetData()->GetInputAbstractArrayToProcess(1, table)->GetName();
    add(name, this->LossesBelowZero && StyleOf(name).Is(QuantityStyle::Loss) ? "-" : "");
    add(name + "Error", "");
  }
  for (const ExportedColumn& value : SingleValueColumns(table, rows.size()))
  {
    exporter->AddColumn(value, (value->GetName() + source).c_str(), abscissa);
  }
  return true;
}

void vtkWallFlowChartRepresentation::PaintNotice(vtkContext2D* context)
{
  if (this->Notice.empty())
  {
    return;
  }
  vtkTextProperty* text = context->GetTextProp();
  text->ShallowCopy(this->GetChart()->GetAxis(vtkAxis::LEFT)->GetLabelProperties());
  text->SetFontSize(text->GetFontSize() + 3);
  text->SetJustificationToCentered();
  text->SetVerticalJustificationToCentered();
  const vtkRectf area = this->Extras->Area();
  const vtkVector2f middle(area.GetX() + area.GetWidth() / 2, area.GetY() + area.GetHeight() / 2);
  context->DrawString(middle[0], middle[1], Wrapped(context, this->Notice, 0.9F * area.GetWidth()));
  this->Words->Edges.push_back(
    { vtkVector2f(area.GetLeft(), middle[1]), vtkVector2f(area.GetRight(), middle[1]) });
}

void vtkWallFlowChartRepresentation::PaintBands(vtkContext2D* context)
{
  vtkTable* table = this->GetLocalOutput();
  for (vtkPlot* plot : this->VisiblePlots())
  {
    if (this->GetUseIndexForXAxis() || this->GetChart()->GetPlotCorner(plot) != 0)
    {
      continue;
    }
    vtkDataArray* x = plot->GetData()->GetInputArrayToProcess(0, table);
    vtkDataArray* y = plot->GetData()->GetInputArrayToProcess(1, table);
    vtkDataArray* errors = x && y ? ColumnOf(table, std::string(y->GetName()) + "Error") : nullptr;
    const auto edge = [&](vtkIdType row, double side)
    {
      return this->Extras->Pixel(x->GetComponent(row, 0),
        y->GetComponent(row, 0) + side * this->ErrorBand * errors->GetComponent(row, 0));
    };
    const unsigned char* rgb = plot->GetPen()->GetColor();
    context->GetPen()->SetLineType(vtkPen::NO_PEN);
    context->GetBrush()->SetColor(rgb[0], rgb[1], rgb[2], 60);
    for (vtkIdType row = 1; errors && row < table->GetNumberOfRows(); ++row)
    {
      std::array<vtkVector2f, 4> quad{ edge(row - 1, -1), edge(row, -1), edge(row, 1),
        edge(row - 1, 1) };
      if (std::all_of(quad.begin(), quad.end(),
            [](const vtkVector2f& corner) { return std::isfinite(corner[0] + corner[1]); }))
      {
        context->DrawQuad(quad[0].GetData());
        for (int side = 0; side < 3; ++side)
        {
          this->Extras->Edges.push_back({ quad[side], quad[side + 1] });
        }
      }
    }
  }
}

void vtkWallFlowChartRepresentation::PaintTriangle(vtkContext2D* context)
{
  if (!this->Barycentric)
  {
    return;
  }
  std::array<vtkVector2f, 4> corners{ this->Extras->Pixel(0, 0), this->Extras->Pixel(1, 0),
    this->Extras->Pixel(0.5, 1), this->Extras->Pixel(0, 0) };
  context->GetPen()->SetLineType(vtkPen::SOLID_LINE);
  context->GetPen()->SetColor(90, 90, 90, 255);
  context->GetPen()->SetWidth(1.5);
  context->DrawPoly(corners[0].GetData(), 4);
  vtkTextProperty* text = context->GetTextProp();
  text->SetColor(0.2, 0.2, 0.2);
  text->SetFontSize(14);
  text->SetOrientation(0);
  text->SetJustificationToCentered();
  text->SetVerticalJustificationToCentered();
  // Each corner's name, and the step to it in pixels.
  const std::array<std::pair<const char*, vtkVector2f>, 3> names{ { { "2C", { 12, -12 } },
    { "1C", { -12, -12 } }, { "3C", { 0, 12 } } } };
  for (int n = 0; n < 3; ++n)
  {
    const float x = corners[n][0] + names[n].second[0];
    const float y = corners[n][1] + names[n].second[1];
    context->DrawString(x, y, names[n].first);
    this->Extras->Edges.push_back({ corners[n], corners[n + 1] });
    this->Extras->Edges.push_back({ vtkVector2f(x - 10, y), vtkVector2f(x + 10, y) });
  }
}
