#include "Plugin/Display/Charts.h"

#include "Common/Core/Error.h"
#include "Plugin/Display/Proxies.h"
#include "Plugin/Display/Quantities.h"
#include "Plugin/Display/Series.h"
#include "Plugin/Display/SourceNames.h"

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

#include <algorithm>
#include <array>
#include <iomanip>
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

bool IsLogarithmic(const Plot& plot)
{
  return plot.Hint->GetAttributeOrEmpty("log") == std::string("y");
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
    const QuantityStyle quantity = StyleOf(name, plot.X);
    labels.push_back(shown.size() == 1 ? quantity.LongLabel() : quantity.ShortLabel());
  }
  return labels.size() <= MostSymbols ? Join(labels, ", ") : "";
}

std::vector<vtkSMOutputPort*> InputsOf(const std::vector<vtkSMProxy*>& displays)
{
  std::vector<vtkSMOutputPort*> ports(displays.size());
  std::transform(displays.begin(), displays.end(), ports.begin(), InputOf);
  return ports;
}

/// The least and the greatest number in a column. They descend if it has none.
std::array<double, 2> RangeOf(vtkSMOutputPort* port, const std::string& column)
{
  vtkPVArrayInformation* array =
    port->GetDataInformation()->GetArrayInformation(column.c_str(), vtkDataObject::ROW);
  const double* range = array ? array->GetComponentFiniteRange(0) : nullptr;
  return { range ? range[0] : 1, range ? range[1] : 0 };
}

/// Why a table draws nothing; empty if it does draw, or if the user has chosen that.
std::string WhyEmpty(vtkSMProxy* display, const Plot& plot)
{
  vtkSMOutputPort* port = InputOf(display);
  const Names columns = ColumnsOf(port);
  const Names visible = Among(VisibleSeries(display), columns);
  if (port->GetDataInformation()->GetNumberOfRows() == 0)
  {
    return Concat(port->GetSourceProxy()->GetXMLLabel(),
      " gave no rows. Its Summary or View > Output Messages has the cause.");
  }
  if (!visible.empty())
  {
    const auto hasNumbers = [&](const std::string& name)
    { return RangeOf(port, name)[0] <= RangeOf(port, name)[1]; };
    return std::any_of(visible.begin(), visible.end(), hasNumbers)
      ? ""
      : Concat("Every value of ", Join(visible, ", "), " is NaN, as a ratio over 0 is.");
  }
  if (!plot.Series.empty())
  {
    return "";
  }
  for (vtkPVXMLElement* hint : HintsOf(port, "NoData"))
  {
    if (Among(WordsOf(hint, "without"), columns).empty())
    {
      return Join(WordsOf(hint, "why"), " ");
    }
  }
  return "The table has none of the usual columns. Tick some of its own in the Display panel.";
}

/// The range to which a law is cut, so that it does not stretch the abscissa: that of the other
/// tables, unless the user has given the law or the axis a range. Empty if it is drawn whole.
std::string RangeForLaw(vtkSMProxy* view, vtkSMProxy* law)
{
  vtkSMOutputPort* port = InputOf(law);
  bool whole = TextOf(view, "BottomAxisUseCustomRange") == "1";
  for (const std::string& name : WordsOf(FirstHint(port, "ChartSource"), "range"))
  {
    whole = whole || !port->GetSourceProxy()->GetProperty(name.c_str())->IsValueDefault();
  }
  std::array<double, 2> range{ VTK_DOUBLE_MAX, VTK_DOUBLE_MIN };
  for (vtkSMProxy* display : ShownIn(view))
  {
    const auto [low, high] = RangeOf(InputOf(display), TextOf(display, "XArrayName"));
    if (RoleOf(InputOf(display)) != ChartRole::Law && low < high)
    {
      range = { std::min(range[0], low), std::max(range[1], high) };
    }
  }
  return whole || range[0] > range[1] ? "" : Concat(range[0], " ", range[1]);
}

/// ParaView's own size would cut the titles off in a view of half a laptop's height.
void OfferFontSizes(vtkSMProxy* view, bool claim)
{
  for (const char* text : { "BottomAxisTitle", "LeftAxisTitle", "ChartTitle", "Legend" })
  {
    Offer(view, Concat(text, "FontSize").c_str(), "15", claim);
  }
}

void RefreshLines(vtkSMProxy* view, std::vector<vtkSMProxy*> displays)
{
  std::stable_sort(displays.begin(), displays.end(),
    [](vtkSMProxy* a, vtkSMProxy* b) { return RoleOf(InputOf(a)) < RoleOf(InputOf(b)); });
  Plot leader;
  ChartRole leadingRole = ChartRole::Data;
  std::string abscissa;
  Names shown;
  const Names sources = SourceNames(InputsOf(displays));
  Names notices;
  bool inCare = false;
  bool claim = false;
  std::map<ChartRole, int> counts;
  const auto explain = [&](std::size_t n, const Plot& plot)
  {
    if (const std::string why = WhyEmpty(displays[n], plot); !why.empty())
    {
      notices.push_back((sources[n].empty() ? "" : sources[n] + ": ") + why);
    }
  };
  for (std::size_t n = 0; n < displays.size(); ++n)
  {
    vtkSMProxy* display = displays[n];
    vtkSMOutputPort* port = InputOf(display);
    Plot plot = PlotOf(port);
    if (!plot.Hint)
    {
      if (HasNote(display, InCare))
      {
        explain(n, plot);
      }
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
      inCare = true;
      ChooseSeries(display, columns, plot.X, plot.Series, asked);
      StyleSeries(display, columns, { role, counts[role]++, sources[n] });
      Offer(display, "Barycentric", IsTriangle(plot) ? "1" : "0", true);
      if (role == ChartRole::Law)
      {
        KeepText(display, "AbscissaRange", RangeForLaw(view, display));
      }
      if (!follows)
      {
        explain(n, plot);
      }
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
  if (inCare)
  {
    const QuantityStyle x = StyleOf(abscissa);
    Offer(
      view, "BottomAxisTitle", IsTriangle(leader) ? "$C_{1c} + C_{3c} / 2$" : x.LongLabel(), claim);
    Offer(view, "LeftAxisTitle", OrdinateTitle(leader, shown), claim);
    Offer(view, "LeftAxisLogScale", IsLogarithmic(leader) ? "1" : "0", claim);
    OfferFontSizes(view, claim);
    Offer(view, "LegendSymbolWidth", "36", claim);
    // A view's type gives its first scale, so that a script's linear profile stays linear.
    Offer(view, "BottomAxisLogScale", x.Is(QuantityStyle::Logarithmic) ? "1" : "0",
      claim && IsLogarithmic(leader));
  }
  const bool positive = inCare && IsLogarithmic(leader) && TextOf(view, "LeftAxisLogScale") == "1";
  for (vtkSMProxy* display : displays)
  {
    KeepText(display, "PositiveOnly", positive ? "1" : "0");
    KeepText(display, "Notice", display == displays[0] ? AsText(Join(notices, "\n")) : "");
  }
}

/// An attribute that starts with a colon stands for the value of the stage's property.
std::string MapSetting(vtkSMOutputPort* port, const char* name)
{
  const std::string text = FirstHint(port, "Map")->GetAttributeOrDefault(name, "0");
  return text.rfind(':', 0) == 0 ? TextOf(port->GetSourceProxy(), &text[1]) : text;
}

/// A coordinate's name as Save Data has it: without its direction, if the map has such an array.
std::string ColumnFor(vtkSMOutputPort* port, const std::string& quantity)
{
  std::string name = quantity;
  vtksys::SystemTools::ReplaceString(name, "Streamwise", "");
  vtksys::SystemTools::ReplaceString(name, "Spanwise", "");
  vtkPVArrayInformation* array =
    port->GetDataInformation()->GetArrayInformation(name.c_str(), vtkDataObject::POINT);
  return array && array->GetNumberOfComponents() == 1 ? name : quantity;
}

/// The stage's given name, and the single value that says where the map lies.
std::string MapTitle(vtkSMOutputPort* port)
{
  std::string name = AsText(GivenName(port->GetSourceProxy()));
  // ParaView fills in what a title has in braces.
  vtksys::SystemTools::ReplaceString(name, "{", "{{");
  vtksys::SystemTools::ReplaceString(name, "}", "}}");
  Names parts(name.empty() ? 0 : 1, name);
  const char* place = FirstHint(port, "Map")->GetAttributeOrEmpty("at");
  for (const int association : { vtkDataObject::FIELD, vtkDataObject::POINT })
  {
    if (auto* array = port->GetDataInformation()->GetArrayInformation(place, association))
    {
      parts.push_back(Concat(
        StyleOf(place).ShortLabel(), " = ", std::setprecision(3), array->GetComponentRange(0)[0]));
      break;
    }
  }
  return Join(parts, ", ");
}

void RefreshMap(vtkSMProxy* view, vtkSMProxy* display)
{
  vtkSMOutputPort* port = InputOf(display);
  const bool claim = NoteOn(display, InCare) == "1";
  // No trace or Python state holds these, since the panel hides them.
  for (const char* property :
    { "CoordinatesAreLogarithms", "HideLastColumn", "HideLastRow", "ZeroDiscriminant" })
  {
    Offer(display, property, MapSetting(port, property), true);
  }
  for (const auto& [axis, name] : { std::pair("Bottom", "x"), std::pair("Left", "y") })
  {
    const QuantityStyle quantity = StyleOf(MapSetting(port, name));
    KeepText(display, Concat(axis, "Quantity").c_str(), ColumnFor(port, MapSetting(port, name)));
    Offer(view, Concat(axis, "AxisTitle").c_str(), quantity.LongLabel(), claim);
    Offer(view, Concat(axis, "AxisLogScale").c_str(),
      quantity.Is(QuantityStyle::Logarithmic) ? "1" : "0", claim);
    Offer(view, Concat("Show", axis, "AxisGrid").c_str(), "0", claim);
  }
  OfferFontSizes(view, claim);
  Offer(view, "ShowLegend", "0", claim);
  Offer(view, "ChartTitle", MapTitle(port), claim);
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
      SeriesSource source{ RoleOf(port), 0, "" };
      std::vector<vtkSMOutputPort*> ports;
      for (vtkSMProxy* other : ShownIn(view))
      {
        if (IsLineChart(other))
        {
          ports.push_back(InputOf(other));
          source.Ordinal += RoleOf(ports.back()) == source.Kind ? 1 : 0;
        }
      }
      ports.push_back(port);
      source.Name = SourceNames(ports).back();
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
