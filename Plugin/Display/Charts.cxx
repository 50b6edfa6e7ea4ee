#include "Plugin/Display/Charts.h"

#include "Common/Core/Error.h"
#include "Plugin/Display/Proxies.h"
#include "Plugin/Display/Quantities.h"
#include "Plugin/Display/Series.h"

#include <vtkDataObject.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>
#include <vtkPVXMLElement.h>
#include <vtkSMOutputPort.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSourceProxy.h>
#include <vtksys/SystemTools.hxx>

#include <map>

namespace wallflow
{
namespace
{
/// The note on a display that StartChart has seen: 1 if it claims its view.
constexpr const char* InCare = "Chart";
/// The most symbols in an ordinate's title: as many as fit beside a chart of half a screen's
/// height.
constexpr std::size_t MostSymbols = 6;

/// What a Chart hint asks for, of the columns that a table has.
struct Plot
{
  vtkPVXMLElement* Hint = nullptr;
  std::string X;
  Names Series;
};

Names ColumnsOf(vtkSMOutputPort* port)
{
  vtkPVDataSetAttributesInformation* rows = port->GetDataInformation()->GetRowDataInformation();
  Names columns;
  for (int n = 0; n < rows->GetNumberOfArrays(); ++n)
  {
    columns.emplace_back(rows->GetArrayInformation(n)->GetName());
  }
  return columns;
}

Names Among(const Names& wanted, const Names& columns, const std::string& except = "")
{
  Names found;
  for (const std::string& name : wanted == Names{ "*" } ? columns : wanted)
  {
    if (Has(columns, name) && name != except)
    {
      found.push_back(name);
    }
  }
  return found;
}

/// The first hint that has something to draw, or else the first that has an abscissa.
Plot PlotOf(vtkSMOutputPort* port)
{
  const std::vector<vtkPVXMLElement*> hints = HintsOf(port, "Chart");
  const Names columns = hints.empty() ? Names() : ColumnsOf(port);
  Plot best;
  for (vtkPVXMLElement* hint : hints)
  {
    const Names x = Among(WordsOf(hint, "x"), columns);
    const Names series = x.empty() ? Names() : Among(WordsOf(hint, "series"), columns, x[0]);
    if (!x.empty() && (!best.Hint || (best.Series.empty() && !series.empty())))
    {
      best = { hint, x[0], series };
    }
  }
  return best;
}

ChartRole RoleOf(vtkSMOutputPort* port)
{
  vtkPVXMLElement* hint = FirstHint(port, "ChartSource");
  const std::string role = hint ? hint->GetAttributeOrEmpty("role") : "";
  return role == "reference" ? ChartRole::Reference
                             : (role == "law" ? ChartRole::Law : ChartRole::Data);
}

/// For the legend: the name that the user gave the stage, or else its law or its file.
std::string SourceOf(vtkSMOutputPort* port)
{
  vtkSMProxy* stage = port->GetSourceProxy();
  std::string name = NameOf(stage);
  const auto isDefault = [](vtkSMProxy* of) { return NameOf(of).rfind(of->GetXMLName(), 0) == 0; };
  if (!isDefault(stage))
  {
    return name;
  }
  vtkPVXMLElement* hint = FirstHint(port, "ChartSource");
  if (const char* property = hint ? hint->GetAttribute("named_by") : nullptr)
  {
    return TextOf(stage, property);
  }
  vtkSMProxy* origin = OriginOf(port);
  const std::string file = vtksys::SystemTools::GetFilenameName(TextOf(origin, "FileName"));
  return isDefault(origin) && !file.empty() ? file : NameOf(origin);
}

/// Whether the user has changed the stage's choice of what to draw since the last call.
bool WasAskedFor(const Plot& plot, vtkSMProxy* display)
{
  const char* setting = plot.Hint->GetAttribute("when");
  vtkSMProxy* stage = InputOf(display)->GetSourceProxy();
  if (!setting || !stage->GetProperty(setting))
  {
    return false;
  }
  const bool asked = HasNote(display, "Choice")
    ? NoteOn(display, "Choice") != TextOf(stage, setting)
    : !HasNote(display, InCare) && !stage->GetProperty(setting)->IsValueDefault();
  SetNote(display, "Choice", TextOf(stage, setting));
  return asked;
}

bool IsLineChart(vtkSMProxy* display)
{
  return display->GetXMLName() == std::string("WallFlowChartRepresentation");
}

bool IsTriangle(const Plot& plot)
{
  return plot.Hint && plot.Hint->GetAttributeOrEmpty("shape") == std::string("triangle");
}

std::string OrdinateTitle(const Plot& plot, const Names& shown)
{
  const char* title = plot.Hint->GetAttribute("title");
  if (title && Among(shown, plot.Series) == shown)
  {
    return title;
  }
  Names labels;
  for (const std::string& name : shown)
  {
    const QuantityStyle quantity = StyleOf(name);
    labels.push_back(shown.size() == 1 ? quantity.LongLabel() : quantity.ShortLabel());
  }
  return labels.size() <= MostSymbols ? Join(labels, ", ") : "";
}

void RefreshLines(vtkSMProxy* view, std::vector<vtkSMProxy*> displays)
{
  std::stable_sort(displays.begin(), displays.end(),
    [](vtkSMProxy* a, vtkSMProxy* b) { return RoleOf(InputOf(a)) < RoleOf(InputOf(b)); });
  Plot leader;
  ChartRole leadingRole = ChartRole::Data;
  std::string abscissa;
  Names shown;
  Names sources;
  bool claim = false;
  std::map<ChartRole, int> counts;
  for (vtkSMProxy* display : displays)
  {
    vtkSMOutputPort* port = InputOf(display);
    Plot plot = PlotOf(port);
    if (!plot.Hint)
    {
      continue;
    }
    const ChartRole role = RoleOf(port);
    const Names columns = ColumnsOf(port);
    const bool follows = leader.Hint && role > leadingRole;
    if (follows)
    {
      const bool comparable = Has(columns, abscissa);
      plot = { leader.Hint, comparable ? abscissa : plot.X,
        comparable ? Among(shown, columns) : Names() };
    }
    const bool asked = !follows && WasAskedFor(plot, display);
    if (asked || HasNote(display, InCare))
    {
      SetNote(display, InCare, NoteOn(display, InCare) == "0" ? "0" : "1");
      claim = claim || NoteOn(display, InCare) == "1";
      const std::string source = SourceOf(port);
      sources.push_back(Has(sources, source) ? NameOf(port->GetSourceProxy()) : source);
      ChooseSeries(display, columns, plot.X, plot.Series, asked);
      StyleSeries(display, columns, { role, counts[role]++, sources.back() });
      Offer(display, "Barycentric", IsTriangle(plot) ? "1" : "0", true);
    }
    if (!leader.Hint)
    {
      leader = plot;
      leadingRole = role;
      abscissa = vtkSMPropertyHelper(display, "UseIndexForXAxis").GetAsInt() == 0
        ? TextOf(display, "XArrayName")
        : "";
    }
    for (const std::string& name : follows ? Names() : Among(VisibleSeries(display), columns))
    {
      shown.insert(shown.end(), Has(shown, name) ? 0 : 1, name);
    }
  }
  if (!sources.empty())
  {
    const QuantityStyle x = StyleOf(abscissa);
    Offer(
      view, "BottomAxisTitle", IsTriangle(leader) ? "$C_{1c} + C_{3c} / 2$" : x.LongLabel(), claim);
    Offer(view, "LeftAxisTitle", OrdinateTitle(leader, shown), claim);
    Offer(view, "LegendLocation", leader.Hint->GetAttributeOrDefault("legend", "TopRight"), claim);
    Offer(view, "LegendFontSize", "15", claim);
    Offer(view, "LegendSymbolWidth", "36", claim);
    // A view's type gives its first scale, so that a script's linear chart stays linear.
    Offer(view, "BottomAxisLogScale", x.Is(QuantityStyle::Logarithmic) ? "1" : "0", false);
  }
}

/// An attribute that starts with a colon stands for the value of the stage's property.
std::string MapSetting(vtkSMOutputPort* port, const char* name)
{
  const std::string text = FirstHint(port, "Map")->GetAttributeOrDefault(name, "0");
  return text.rfind(':', 0) == 0 ? TextOf(port->GetSourceProxy(), &text[1]) : text;
}

void RefreshMap(vtkSMProxy* view, vtkSMProxy* display)
{
  vtkSMOutputPort* port = InputOf(display);
  const bool claim = NoteOn(display, InCare) == "1";
  // No trace or Python state holds these, since the panel hides them.
  for (const char* property : { "CoordinatesAreLogarithms", "HideLastColumn", "ZeroDiscriminant" })
  {
    Offer(display, property, MapSetting(port, property), true);
  }
  for (const auto& [axis, name] : { std::pair("Bottom", "x"), std::pair("Left", "y") })
  {
    const QuantityStyle quantity = StyleOf(MapSetting(port, name));
    Offer(view, Concat(axis, "AxisTitle").c_str(), quantity.LongLabel(), claim);
    Offer(view, Concat(axis, "AxisLogScale").c_str(),
      quantity.Is(QuantityStyle::Logarithmic) ? "1" : "0", claim);
    Offer(view, Concat("Show", axis, "AxisGrid").c_str(), "0", claim);
  }
  Offer(view, "ShowLegend", "0", claim);
  Offer(view, "ChartTitle", SourceOf(port), claim);
}
}

std::string AbscissaOf(vtkSMOutputPort* port)
{
  return PlotOf(port).X;
}

void StartChart(vtkSMProxy* display, vtkSMProxy* view, bool claim)
{
  vtkSMOutputPort* port = InputOf(display);
  if (FirstHint(port, "Map") && display->GetProperty("LogarithmicColors"))
  {
    const std::string name = MapSetting(port, "array");
    const bool onCells =
      port->GetDataInformation()->GetArrayInformation(name.c_str(), vtkDataObject::CELL);
    vtkSMPropertyHelper(display, "Array")
      .SetInputArrayToProcess(onCells ? vtkDataObject::CELL : vtkDataObject::POINT, name.c_str());
    SetText(display, "LogarithmicColors", MapSetting(port, "LogarithmicColors"));
    SetNote(display, InCare, claim ? "1" : "0");
  }
  else if (FirstHint(port, "Chart") && IsLineChart(display))
  {
    SetText(display, "LossesBelowZero", "1");
    SetNote(display, InCare, claim ? "1" : "0");
    const Plot plot = PlotOf(port);
    if (plot.Hint)
    {
      SeriesSource source{ RoleOf(port), 0, SourceOf(port) };
      for (vtkSMProxy* other : ShownIn(view))
      {
        source.Ordinal += IsLineChart(other) && RoleOf(InputOf(other)) == source.Kind ? 1 : 0;
      }
      WasAskedFor(plot, display);
      ChooseSeries(display, ColumnsOf(port), plot.X, plot.Series, true);
      StyleSeries(display, ColumnsOf(port), source);
    }
    // A trace or a Python state goes on to choose the series; a failed stage has none to choose.
    SetNote(display, "Series", !plot.Hint ? "|" : (claim ? NoteOn(display, "Series") : ""));
  }
}

void RefreshChart(vtkSMProxy* view)
{
  std::vector<vtkSMProxy*> lines;
  for (vtkSMProxy* display : ShownIn(view))
  {
    if (IsLineChart(display))
    {
      lines.push_back(display);
    }
    else if (HasNote(display, InCare) && FirstHint(InputOf(display), "Map"))
    {
      RefreshMap(view, display);
    }
  }
  RefreshLines(view, lines);
}
}
