#include "Plugin/Display/Colors.h"

#include "Common/Core/Error.h"
#include "Plugin/Display/ColorRange.h"
#include "Plugin/Display/Proxies.h"
#include "Plugin/Display/Quantities.h"
#include "Plugin/Display/Versions.h"
#include "vtkWallFlowSampleInformation.h"

#include <vtkCommand.h>
#include <vtkNew.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkSMOutputPort.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMSettings.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTrace.h>
#include <vtkSMTransferFunctionManager.h>
#include <vtkSMTransferFunctionProxy.h>

#include <algorithm>
#include <cmath>

namespace wallflow
{
namespace
{
/// The share of the values that lies beyond each end of a map: the usual 1st and 99th percentiles.
constexpr double Outliers = 0.01;
constexpr const char* RescaleMode = "AutomaticRescaleRangeMode";
/// Judgement: labels up to this one have colours, and the others are grey. With the grey one, each
/// gets one entry of ParaView's table of 256.
constexpr int LastLabel = 254;

using Displays = std::vector<vtkSMProxy*>;

vtkSMProxy* ColorMapOf(vtkSMProxy* display)
{
  const bool colored =
    display->GetProperty("LookupTable") && !TextOf(display, "ColorArrayName").empty();
  return colored ? vtkSMPropertyHelper(display, "LookupTable").GetAsProxy() : nullptr;
}

vtkPVArrayInformation* ColorArrayOf(vtkSMProxy* display)
{
  const vtkSMPropertyHelper array(display, "ColorArrayName");
  return InputOf(display)->GetDataInformation()->GetArrayInformation(
    array.GetInputArrayNameToProcess(), array.GetInputArrayAssociation());
}

/// The table has no tensors: OpenFOAM's R, for one, is the Reynolds stress and no invariant.
QuantityStyle StyleOfArray(vtkPVArrayInformation* array)
{
  return array->GetNumberOfComponents() > 3 ? QuantityStyle{ AsText(array->GetName()), "" }
                                            : StyleOf(array->GetName());
}

/// -1 for the magnitude.
int ComponentOf(vtkSMProxy* map, vtkPVArrayInformation* array)
{
  const bool magnitude = TextOf(map, "VectorMode") == "Magnitude";
  return array->GetNumberOfComponents() == 1
    ? 0
    : (magnitude ? -1 : vtkSMPropertyHelper(map, "VectorComponent").GetAsInt());
}

std::string RangeText(vtkSMProxy* map)
{
  std::array<double, 2> range{};
  vtkSMTransferFunctionProxy::GetRange(map, range.data());
  return Concat(range[0], " ", range[1]);
}

/// The whole range of each display's data, which changes when the values do.
std::string RangesOf(vtkSMProxy* map, const Displays& displays)
{
  std::string text;
  for (vtkSMProxy* display : displays)
  {
    vtkPVArrayInformation* array = ColorArrayOf(display);
    const double* range = array->GetComponentFiniteRange(ComponentOf(map, array));
    text += Concat(range[0], " ", range[1], " ");
  }
  return text;
}

ColorRange FittedRange(vtkSMProxy* map, const Displays& displays)
{
  std::vector<double> values;
  vtkPVArrayInformation* array = ColorArrayOf(displays[0]);
  const int component = ComponentOf(map, array);
  for (vtkSMProxy* display : displays)
  {
    vtkNew<vtkWallFlowSampleInformation> sample;
    sample->Select(InputOf(display)->GetPortIndex(),
      vtkSMPropertyHelper(display, "ColorArrayName").GetInputArrayAssociation(), array->GetName(),
      component);
    InputOf(display)->GetSourceProxy()->GatherInformation(sample);
    values.insert(values.end(), sample->GetValues().begin(), sample->GetValues().end());
  }
  const QuantityStyle quantity = StyleOfArray(array);
  if (quantity.Is(QuantityStyle::CavitatesIfHigh))
  {
    const double most = values.empty() ? 0 : *std::max_element(values.begin(), values.end());
    return { 0, most > 0 ? most : 1, false };
  }
  return RangeOf(values, Outliers, component >= 0 && quantity.Is(QuantityStyle::Signed));
}

void Rescale(vtkSMProxy* map, double low, double high)
{
  for (vtkSMProxy* function :
    { map, vtkSMPropertyHelper(map, "ScalarOpacityFunction").GetAsProxy() })
  {
    // Also if the range is this already, since a trace's ColorBy stretches it.
    SM_SCOPED_TRACE(CallMethod).arg(function).arg("RescaleTransferFunction").arg(low).arg(high);
    vtkSMTransferFunctionProxy::RescaleTransferFunction(function, low, high, false);
  }
  SetNote(map, "Range", RangeText(map));
}

/// From a value and its red, green and blue for each point.
void SetColors(vtkSMProxy* map, const std::vector<double>& points)
{
  SetText(map, "ColorSpace", "RGB");
  SM_SCOPED_TRACE(PropertiesModified).arg(map);
  vtkSMPropertyHelper(map, "RGBPoints")
    .Set(points.data(), static_cast<unsigned int>(points.size()));
  map->UpdateVTKObjects();
}

void ChooseColors(vtkSMProxy* map, const QuantityStyle& quantity, const ColorRange& range)
{
  if (quantity.Is(QuantityStyle::CavitatesIfHigh))
  {
    std::vector<double> points;
    double share = 0;
    for (const auto& [red, green, blue] : CavitationColors)
    {
      points.insert(points.end(), { share * range.High, red, green, blue });
      share += 1.0 / (CavitationColors.size() - 1);
    }
    SetColors(map, points);
    return;
  }
  const bool reversed = quantity.Is(QuantityStyle::CavitatesIfLow);
  vtkSMTransferFunctionProxy::ApplyPreset(
    map, range.Centered || reversed ? DivergingPreset : SequentialPreset());
  if (reversed)
  {
    vtkSMTransferFunctionProxy::InvertTransferFunction(map);
  }
}

/// Colours that depend on no data, so that a label keeps its own at every time.
void ColorLabels(vtkSMProxy* map)
{
  // Hues that turn by the golden angle stay apart from their neighbours'.
  constexpr double turn = 2.399963229728653;
  constexpr double third = 2.0943951023931953;
  std::vector<double> points;
  for (int label = 0; label <= LastLabel + 1; ++label)
  {
    const auto part = [&](int channel)
    {
      return label > LastLabel
        ? 0.6
        : std::round(52 + 42 * std::cos(label * turn - channel * third)) / 100;
    };
    points.insert(points.end(), { static_cast<double>(label), part(0), part(1), part(2) });
  }
  SetColors(map, points);
  SetNote(map, "Range", "");
}

void Refit(vtkSMProxy* map, const std::string& time)
{
  Displays ours;
  Displays others;
  for (vtkSMProxy* view : ViewsOf(map->GetSessionProxyManager()))
  {
    for (vtkSMProxy* display : ShownIn(view))
    {
      if (ColorMapOf(display) == map && ColorArrayOf(display))
      {
        (IsOurs(InputOf(display)) ? ours : others).push_back(display);
      }
    }
  }
  if (!HasNote(map, "Range") && !ours.empty()) // as after a Python state
  {
    const ColorRange range = FittedRange(map, ours);
    SetNote(map, "Range", Concat(range.Low, " ", range.High));
  }
  const bool fitted = NoteOn(map, "Range") == RangeText(map);
  const auto isAmong = [&](const std::string& ranges)
  { return (" " + ranges).find(" " + RangeText(map) + " ") != std::string::npos; };
  if (others.empty())
  {
    const std::string data = RangesOf(map, ours);
    if (fitted && !ours.empty() && TextOf(map, "UseLogScale") == "0" &&
      (NoteOn(map, "Time") == time || !HasNote(map, "Time")) && NoteOn(map, "Data") != data)
    {
      const ColorRange range = FittedRange(map, ours);
      Rescale(map, range.Low, range.High);
    }
    SetNote(map, "Time", time);
    SetNote(map, "Data", data);
  }
  // Rescaling to some data's range leaves the lock on, but does not make it the user's.
  else if (const bool theirs = isAmong(RangesOf(map, others)); !NoteOn(map, "Range").empty() &&
           (fitted || theirs || isAmong(NoteOn(map, "Data") + RangesOf(map, ours))))
  {
    SetText(map, RescaleMode, Concat(int{ vtkSMTransferFunctionManager::GROW_ON_APPLY }));
    if (std::array<double, 2> range{};
        !theirs && vtkSMTransferFunctionProxy::ComputeDataRange(map, range.data()))
    {
      Rescale(map, range[0], range[1]);
    }
    SetNote(map, "Range", "");
  }
}
}

bool IsOurs(vtkSMOutputPort* port)
{
  return port && (FirstHint(port, "Scene") || IsOurs(InputOf(port->GetSourceProxy())));
}

void StartColors(vtkSMProxy* display, bool recolor)
{
  vtkSMProxy* map = ColorMapOf(display);
  vtkPVArrayInformation* array = map ? ColorArrayOf(display) : nullptr;
  // The user may have saved a map as the default for this array.
  if (!array ||
    vtkSMSettings::GetInstance()->HasSetting(
      Concat(".array_lookup_tables.", array->GetName()).c_str()))
  {
    return;
  }
  const QuantityStyle quantity = StyleOfArray(array);
  if (!FirstHint(InputOf(display), "Scene") && !quantity.TellsCavitation())
  {
    return;
  }
  const bool labels = quantity.Is(QuantityStyle::Label);
  const ColorRange range =
    labels ? ColorRange{ 0, LastLabel + 1, false } : FittedRange(map, { display });
  if (recolor && !labels)
  {
    ChooseColors(map, quantity, range);
  }
  SetText(map, RescaleMode, "Never");
  Rescale(map, range.Low, range.High);
  if (recolor && labels)
  {
    ColorLabels(map);
  }
  SetNote(map, "Label", quantity.LongLabel());
}

void WatchColors(vtkSMProxy* display)
{
  Observe(display->GetProperty("LookupTable"), vtkCommand::ModifiedEvent,
    [display](void*)
    {
      vtkSMProxy* map = InputOf(display) ? ColorMapOf(display) : nullptr;
      vtkPVArrayInformation* chosen = map ? ColorArrayOf(display) : nullptr;
      if (chosen && chosen->GetNumberOfComponents() == 1 &&
        TextOf(map, "ScalarRangeInitialized") == "0")
      {
        StartColors(display, map->GetProperty("RGBPoints")->IsValueDefault());
      }
    });
}

void RefreshColors(vtkSMProxy* view)
{
  for (vtkSMProxy* display : ShownIn(view))
  {
    vtkSMProxy* map = ColorMapOf(display);
    if (map && TextOf(map, RescaleMode) == "Never")
    {
      Refit(map, TextOf(view, "ViewTime"));
    }
    vtkSMProxy* bar = map && HasNote(map, "Label") && IsOurs(InputOf(display))
      ? vtkSMTransferFunctionProxy::FindScalarBarRepresentation(map, view)
      : nullptr;
    // On the map, since Redo brings back a bar's last notes, but its first title.
    const std::string titled = "Titled in " + NameOf(view, "views");
    if (bar && !HasNote(map, titled) && TextOf(bar, "Title") == TextOf(display, "ColorArrayName"))
    {
      SetNote(map, titled, "1");
      SetText(bar, "Title", NoteOn(map, "Label"));
      SetText(bar, "AddRangeLabels", "0"); // they would be those of the map, and not the data's
    }
  }
}
}
