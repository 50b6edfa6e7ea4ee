#include "Plugin/Display/Series.h"

#include "Common/Core/Error.h"
#include "Plugin/Display/Quantities.h"

#include <vtkPen.h>
#include <vtkPlotPoints.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMStringVectorProperty.h>
#include <vtksys/SystemTools.hxx>

namespace wallflow
{
namespace
{
// Chosen by eye: a law is a thin grey guide behind the data.
constexpr std::array<double, 3> LawColor{ 0.45, 0.45, 0.45 };
constexpr std::array<int, 4> Pens{ vtkPen::SOLID_LINE, vtkPen::DASH_LINE, vtkPen::DASH_DOT_LINE,
  vtkPen::DOT_LINE };
constexpr std::array<int, 4> Markers{ vtkPlotPoints::CIRCLE, vtkPlotPoints::SQUARE,
  vtkPlotPoints::DIAMOND, vtkPlotPoints::CROSS };

/// Calls `edit` with each column and its first value, in a property that lists series with values.
template <typename Function>
void Edit(vtkSMProxy* display, const char* name, const Names& columns, Function&& edit)
{
  auto* property = vtkSMStringVectorProperty::SafeDownCast(display->GetProperty(name));
  const std::size_t step = property->GetNumberOfElementsPerCommand();
  Names items = property->GetElements();
  for (const std::string& column : columns)
  {
    std::size_t n = 0;
    while (n < items.size() && items[n] != column)
    {
      n += step;
    }
    items.resize(std::max(items.size(), n + step), "0");
    items[n] = column;
    edit(column, &items[n + 1]);
  }
  SetTexts(display, name, items);
}

/// A list as one text, with every name between two bars.
std::string Listed(Names names)
{
  std::sort(names.begin(), names.end());
  return "|" + Join(names, "|") + "|";
}

bool IsNew(vtkSMProxy* display, const std::string& column)
{
  return NoteOn(display, "Columns").find("|" + column + "|") == std::string::npos;
}

std::string Label(const QuantityStyle& quantity, const std::string& source)
{
  return quantity.ShortLabel() + (source.empty() ? "" : ", " + AsText(source));
}
}

Names VisibleSeries(vtkSMProxy* display)
{
  const vtkSMPropertyHelper flags(display, "SeriesVisibility");
  Names visible;
  for (unsigned int n = 0; n + 1 < flags.GetNumberOfElements(); n += 2)
  {
    if (flags.GetAsString(n + 1) != std::string("0"))
    {
      visible.emplace_back(flags.GetAsString(n));
    }
  }
  return visible;
}

void ChooseSeries(
  vtkSMProxy* display, const Names& columns, const std::string& x, const Names& series, bool asked)
{
  // ParaView shows every column that it meets for the first time.
  const Names listed = VisibleSeries(display);
  Names visible;
  std::copy_if(listed.begin(), listed.end(), std::back_inserter(visible),
    [&](const std::string& name) { return !IsNew(display, name); });

  const std::string offer = x + Listed(series);
  const std::string last = NoteOn(display, "Series");
  const bool untouched = last == TextOf(display, "XArrayName") + Listed(visible);
  if (asked ||
    (offer != last && !last.empty() &&
      (untouched || !Has(columns, last.substr(0, last.find('|'))))))
  {
    visible = series;
    SetTexts(display, "XArrayName", { x });
    SetText(display, "UseIndexForXAxis", "0");
  }
  SetNote(display, "Series", offer);
  Names all = listed;
  all.insert(all.end(), columns.begin(), columns.end());
  Edit(display, "SeriesVisibility", all,
    [&](const std::string& name, std::string* flag) { *flag = Has(visible, name) ? "1" : "0"; });
}

void StyleSeries(vtkSMProxy* display, const Names& columns, const SeriesSource& source)
{
  Names added;
  std::copy_if(columns.begin(), columns.end(), std::back_inserter(added),
    [&](const std::string& name) { return IsNew(display, name); });
  const std::string x = TextOf(display, "XArrayName");
  const bool law = source.Kind == ChartRole::Law;
  const int pen = source.Kind == ChartRole::Reference ? Pens[1 + source.Ordinal % 3]
                                                      : Pens[law ? source.Ordinal % 4 : 0];
  const int marker = source.Kind == ChartRole::Data && source.Ordinal > 0
    ? Markers[(source.Ordinal - 1) % 4]
    : int{ vtkPlotPoints::NONE };
  // The panel would rewrite ParaView's opacity of 1.0 as 1, in a step that ends Redo.
  for (const auto& setting : { std::pair("SeriesLineStyle", pen),
         std::pair("SeriesLineThickness", law ? 1 : 2), std::pair("SeriesMarkerStyle", marker),
         std::pair("SeriesMarkerSize", 7), std::pair("SeriesOpacity", 1) })
  {
    Edit(display, setting.first, added,
      [&](const std::string&, std::string* value) { *value = Concat(setting.second); });
  }
  Edit(display, "SeriesColor", added,
    [&](const std::string& column, std::string* color)
    {
      if (const auto rgb = law ? LawColor : StyleOf(column, x).Rgb())
      {
        std::transform(rgb->begin(), rgb->end(), color, Concat<double>);
      }
    });
  Edit(display, "SeriesLabel", columns,
    [&](const std::string& column, std::string* label)
    {
      std::string now = *label;
      vtksys::SystemTools::ReplaceString(now, R"(\nu)", "\u03bd"); // as release 1.1 spelled it
      if (Has(added, column) || now == Label(StyleOf(column, x), NoteOn(display, "Source")))
      {
        *label = Label(StyleOf(column, x), source.Name);
      }
    });
  SetNote(display, "Columns", NoteOn(display, "Columns") + (added.empty() ? "" : Listed(added)));
  SetNote(display, "Source", source.Name);
  KeepText(display, "SourceName", source.Name);
}
}
