#include "Plugin/Display/MapPainter.h"

#include "Common/Core/Error.h"
#include "Plugin/Display/ColorRange.h"
#include "Plugin/Display/Quantities.h"
#include "Plugin/Display/Versions.h"

#include <vtkAxis.h>
#include <vtkBrush.h>
#include <vtkChartXY.h>
#include <vtkColorTransferFunction.h>
#include <vtkContext2D.h>
#include <vtkContextDevice2D.h>
#include <vtkImageData.h>
#include <vtkOpenGLGL2PSHelper.h>
#include <vtkPen.h>
#include <vtkTextProperty.h>
#include <vtkTooltipItem.h>
#include <vtk_jsoncpp.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <iomanip>
#include <limits>
#include <map>

namespace wallflow
{
namespace
{
constexpr int ColorCount = 256; ///< as in ParaView's maps
/// Of an automatic logarithmic scale, at most: from a density's peak to single samples of 10^5.
constexpr double Decades = 5;
// In pixels. The room at the right holds the gap, the bar, labels of six digits and a title.
constexpr int BarGap = 14;
constexpr int BarWidth = 16;
constexpr int BarRoom = 105;
constexpr float LabelGap = 8;
constexpr std::array<unsigned char, 4> BoilingColor{ 205, 205, 205, 255 };

/// The sample before a pixel, and the share of the way to the next; NaN outside.
struct Between
{
  std::size_t Sample = 0;
  double Share = std::nan("");
};

std::vector<Between> Locate(const std::vector<float>& places, float start, int pixels)
{
  std::vector<Between> found(pixels);
  for (int n = 0; n < pixels; ++n)
  {
    const float pixel = start + static_cast<float>(n) + 0.5F;
    const auto above = std::upper_bound(places.begin(), places.end(), pixel);
    if (above != places.begin() && above != places.end())
    {
      found[n] = { static_cast<std::size_t>(above - places.begin() - 1),
        (pixel - above[-1]) / (above[0] - above[-1]) };
    }
  }
  return found;
}

/// A chart leaves room at one side only for an axis, so the right one is there, but shows nothing.
void MakeRoomForBar(vtkChart* chart, bool on)
{
  vtkAxis* spacer = chart->GetAxis(vtkAxis::RIGHT);
  spacer->SetMargins(on ? BarRoom : 15, 5);
  spacer->SetAxisVisible(!on);
  spacer->SetTicksVisible(!on);
  spacer->SetLabelsVisible(!on);
  spacer->SetGridVisible(!on);
}

/// An axis that its limit has cut short counts its ticks from there, until its range is set.
void RoundTicks(vtkChart* chart)
{
  for (const int position : { vtkAxis::BOTTOM, vtkAxis::LEFT })
  {
    vtkAxis* axis = chart->GetAxis(position);
    if (!axis->GetLogScaleActive() && axis->GetMinimum() != 0 &&
      axis->GetMinimum() == axis->GetMinimumLimit())
    {
      axis->SetMinimum(std::nextafter(axis->GetMinimum(), axis->GetMaximum()));
      axis->Update();
    }
  }
}

/// Pairs of pixels along the line on which values change their sign, short of the boiling water.
std::vector<vtkVector2f> ZeroLine(
  const MapData& map, const std::vector<double>& values, Underlay* item)
{
  const std::size_t width = map.X.size();
  std::vector<vtkVector2f> line;
  for (std::size_t first = 0; first + width < values.size(); ++first)
  {
    const std::array<std::size_t, 5> ring{ first, first + 1, first + width + 1, first + width,
      first };
    for (int side = 0; side < 4 && (first + 1) % width > 0 && map.Subcooling[first] >= 0; ++side)
    {
      const std::size_t a = ring[side];
      const std::size_t b = ring[side + 1];
      if ((values[a] < 0) != (values[b] < 0))
      {
        const double share = values[a] / (values[a] - values[b]);
        line.push_back(item->Pixel(map.X[a % width] + share * (map.X[b % width] - map.X[a % width]),
          map.Y[a / width] + share * (map.Y[b / width] - map.Y[a / width])));
      }
    }
  }
  return line;
}

/// Over two wavelengths, a spectrum is premultiplied by both wavenumbers.
std::string TitleOf(const MapStyle& style)
{
  std::string title = StyleOf(style.ArrayName).LongLabel();
  if (const std::size_t factor = title.find(R"($k\,)");
      factor != std::string::npos && style.Coordinates[1].find("Wavelength") != std::string::npos)
  {
    title.insert(factor + 2, "_x k_z");
  }
  return title;
}

vtkSmartPointer<vtkColorTransferFunction> ColorsOf(const QuantityStyle& quantity, bool centered)
{
  auto function = vtkSmartPointer<vtkColorTransferFunction>::New();
  if (quantity.Is(QuantityStyle::CavitatesIfHigh))
  {
    for (const auto& [red, green, blue] : CavitationColors)
    {
      function->AddRGBPoint(function->GetSize(), red, green, blue);
    }
    return function;
  }
  const bool reversed = quantity.Is(QuantityStyle::CavitatesIfLow);
  const Json::Value& preset = vtkSMTransferFunctionPresets::GetInstance()->GetFirstPresetWithName(
    centered || reversed ? DivergingPreset : SequentialPreset());
  const Json::Value& points = preset["RGBPoints"];
  function->SetColorSpace(centered || reversed ? VTK_CTF_DIVERGING : VTK_CTF_RGB);
  for (Json::ArrayIndex n = 0; n + 3 < points.size(); n += 4)
  {
    function->AddRGBPoint((reversed ? -1 : 1) * points[n].asDouble(), points[n + 1].asDouble(),
      points[n + 2].asDouble(), points[n + 3].asDouble());
  }
  return function;
}

bool IsExporting()
{
  vtkOpenGLGL2PSHelper* exporter = vtkOpenGLGL2PSHelper::GetInstance();
  return exporter && exporter->GetActiveState() == vtkOpenGLGL2PSHelper::Capture;
}

/// For Export Scene, whose SVG files cannot hold an image in every build of ParaView: each run of
/// one colour is a rectangle. They overlap by half a pixel, or a viewer would show their seams.
template <typename ColorAt>
void DrawRuns(vtkContext2D* context, const vtkRectf& area, ColorAt&& colorAt)
{
  const auto width = static_cast<int>(area.GetWidth());
  const auto height = static_cast<int>(area.GetHeight());
  const auto place = [&](int axis, int pixel, float overlap)
  { return area[axis] + std::clamp(static_cast<float>(pixel) + overlap, 0.0F, area[2 + axis]); };
  std::map<std::array<unsigned char, 4>, std::vector<float>> quads;
  for (int j = 0; j < height; ++j)
  {
    for (int start = 0, end = 1; start < width; start = end++)
    {
      const auto color = colorAt(start, j);
      while (end < width && colorAt(end, j) == color)
      {
        ++end;
      }
      const float left = place(0, start, -0.5F);
      const float right = place(0, end, 0.5F);
      const float bottom = place(1, j, -0.5F);
      const float top = place(1, j + 1, 0.5F);
      std::vector<float>& corners = quads[color];
      corners.insert(corners.end(), { left, bottom, right, bottom, right, top, left, top });
    }
  }
  for (auto& [color, corners] : quads)
  {
    context->GetBrush()->SetColor(color[0], color[1], color[2], color[3]);
    context->GetDevice()->DrawQuad(corners.data(), static_cast<int>(corners.size() / 2));
  }
}

template <typename ColorAt>
void DrawPixels(vtkContext2D* context, const vtkRectf& area, ColorAt&& colorAt)
{
  if (IsExporting())
  {
    DrawRuns(context, area, colorAt);
    return;
  }
  const auto width = static_cast<int>(area.GetWidth());
  const auto height = static_cast<int>(area.GetHeight());
  vtkNew<vtkImageData> image;
  image->SetDimensions(width, height, 1);
  image->AllocateScalars(VTK_UNSIGNED_CHAR, 4);
  auto* pixel = static_cast<unsigned char*>(image->GetScalarPointer());
  for (int j = 0; j < height; ++j)
  {
    for (int i = 0; i < width; ++i, pixel += 4)
    {
      std::memcpy(pixel, colorAt(i, j).data(), 4);
    }
  }
  context->GetBrush()->SetColor(255, 255, 255, 255);
  context->DrawImage(area, image);
}
}

MapPainter::MapPainter(vtkChartXY* chart, MapData map, const MapStyle& style)
  : Chart(chart)
  , Map(std::move(map))
  , Logarithmic(style.Logarithmic)
{
  this->ChooseColors(style);
  const std::array<double, 2> x{ this->Map.X.front(), this->Map.X.back() };
  const std::array<double, 2> y{ this->Map.Y.front(), this->Map.Y.back() };
  this->Item->PutIn(chart);
  this->Item->Reserve(x, y, 0);
  this->Item->Reserve(x, y, 1); // which brings the right axis
  this->LimitAxes(x, y);
  MakeRoomForBar(chart, true);

  vtkAxis* left = chart->GetAxis(vtkAxis::LEFT);
  this->Scale->SetPosition(vtkAxis::RIGHT);
  this->Scale->SetBehavior(vtkAxis::FIXED);
  this->Scale->SetTitle(TitleOf(style));
  this->Scale->GetLabelProperties()->SetFontSize(left->GetLabelProperties()->GetFontSize());
  this->Scale->GetLabelProperties()->SetColor(left->GetLabelProperties()->GetColor());
  this->Scale->GetTitleProperties()->SetFontSize(left->GetTitleProperties()->GetFontSize());
  this->Scale->GetTitleProperties()->SetColor(left->GetTitleProperties()->GetColor());
  const auto unscaled = [&](int end)
  { return this->Logarithmic ? std::pow(10, this->Range[end]) : this->Range[end]; };
  this->Scale->SetUnscaledRange(unscaled(0), unscaled(1));
  this->Scale->SetLogScale(this->Logarithmic);
  this->Scale->SetVisible(false); // PaintBar places it first
  this->Item->AddItem(this->Scale);

  this->Item->Tooltip = [this, style](const vtkVector2f& pixel)
  { return this->Describe(pixel, style); };
  this->Item->SetPainter(
    [this, discriminant = style.ZeroDiscriminant](vtkContext2D* context)
    {
      if (IsExporting())
      {
        this->Chart->GetTooltip()->SetVisible(false);
      }
      RoundTicks(this->Chart);
      this->PaintMap(context);
      this->PaintBar(context);
      if (discriminant)
      {
        this->PaintDiscriminant(context);
      }
      if (!this->Map.Subcooling.empty())
      {
        this->PaintLimits(context);
      }
    });
}

MapPainter::~MapPainter()
{
  this->Item->PutIn(nullptr);
  if (this->Chart)
  {
    const double most = std::numeric_limits<double>::max();
    this->LimitAxes({ -most, most }, { -most, most });
    MakeRoomForBar(this->Chart, false);
    this->Chart->GetTooltip()->SetVisible(false);
  }
}

void MapPainter::LimitAxes(const std::array<double, 2>& x, const std::array<double, 2>& y)
{
  for (const auto& [position, ends] :
    { std::pair(vtkAxis::BOTTOM, x), std::pair(vtkAxis::LEFT, y) })
  {
    this->Chart->GetAxis(position)->SetUnscaledMinimumLimit(ends[0]);
    this->Chart->GetAxis(position)->SetUnscaledMaximumLimit(ends[1]);
  }
}

void MapPainter::ChooseColors(const MapStyle& style)
{
  std::vector<double> values;
  std::copy_if(this->Map.Values.begin(), this->Map.Values.end(), std::back_inserter(values),
    [&](const double& value)
    {
      const std::vector<double>& subcooling = this->Map.Subcooling;
      return std::isfinite(value) && (value > 0 || !this->Logarithmic) &&
        (subcooling.empty() || subcooling[&value - this->Map.Values.data()] >= 0);
    });
  // A map is a mean already: its peak is no outlier.
  const QuantityStyle quantity = StyleOf(style.ArrayName);
  ColorRange automatic =
    RangeOf(values, 0, !this->Logarithmic && quantity.Is(QuantityStyle::Signed));
  if (quantity.Is(QuantityStyle::CavitatesIfHigh) && !this->Logarithmic)
  {
    automatic.Low = 0;
  }
  const bool given = style.Range[0] < style.Range[1] && (style.Range[0] > 0 || !this->Logarithmic);
  this->Range = given ? style.Range : std::array<double, 2>{ automatic.Low, automatic.High };
  if (this->Logarithmic)
  {
    const double top = std::log10(this->Range[1]);
    const double bottom = std::log10(this->Range[0]);
    this->Range = { given ? bottom : std::max(bottom, top - Decades), top };
  }

  const auto function = ColorsOf(quantity, automatic.Centered);
  for (int n = 0; n < ColorCount; ++n)
  {
    const double* ends = function->GetRange();
    const unsigned char* color =
      function->MapValue(ends[0] + (ends[1] - ends[0]) * n / (ColorCount - 1));
    this->Colors.push_back({ color[0], color[1], color[2], 255 });
  }
}

MapPainter::Rgba MapPainter::ColorOf(double value) const
{
  const double share = ((this->Logarithmic ? std::log10(value) : value) - this->Range[0]) /
    (this->Range[1] - this->Range[0]);
  return std::isfinite(share)
    ? this->Colors[std::lround(std::clamp(share, 0.0, 1.0) * (ColorCount - 1))]
    : Rgba{};
}

std::array<std::vector<float>, 2> MapPainter::Places() const
{
  const MapData& map = this->Map;
  std::array<std::vector<float>, 2> places;
  for (const double x : map.X)
  {
    places[0].push_back(this->Item->Pixel(x, map.Y.back()).GetX());
  }
  for (const double y : map.Y)
  {
    places[1].push_back(this->Item->Pixel(map.X.back(), y).GetY());
  }
  return places;
}

std::string MapPainter::Describe(const vtkVector2f& pixel, const MapStyle& style) const
{
  const auto places = this->Places();
  std::array<std::size_t, 2> at{};
  for (int axis = 0; axis < 2; ++axis)
  {
    const Between found = Locate(places[axis], pixel[axis] - 0.5F, 1)[0];
    if (std::isnan(found.Share))
    {
      return "";
    }
    at[axis] = found.Sample + (found.Share < 0.5 ? 0 : 1);
  }
  return AsText(Concat(std::setprecision(5), style.ArrayName, " = ",
    this->Map.Values[at[1] * this->Map.X.size() + at[0]], "\n", style.Coordinates[0], " = ",
    this->Map.X[at[0]], "\n", style.Coordinates[1], " = ", this->Map.Y[at[1]]));
}

void MapPainter::PaintMap(vtkContext2D* context) const
{
  const MapData& map = this->Map;
  const auto places = this->Places();
  const vtkRectf area = this->Item->Area();
  const auto columns = Locate(places[0], area.GetX(), static_cast<int>(area.GetWidth()));
  const auto rows = Locate(places[1], area.GetY(), static_cast<int>(area.GetHeight()));
  DrawPixels(context, area,
    [&](int i, int j)
    {
      const auto between = [&](const std::vector<double>& values)
      {
        const auto along = [&](std::size_t row)
        {
          const double* pair = &values[row * map.X.size() + columns[i].Sample];
          return pair[0] + columns[i].Share * (pair[1] - pair[0]);
        };
        const double below = along(rows[j].Sample);
        return below + rows[j].Share * (along(rows[j].Sample + 1) - below);
      };
      const bool boils = !map.Subcooling.empty() && between(map.Subcooling) < 0;
      // What is 0 before inception stays so up to its line, and not only up to the last sample.
      const bool before = !map.Subcooling.empty() && between(map.InceptionMargin) > 0 &&
        map.Values[rows[j].Sample * map.X.size() + columns[i].Sample] == 0;
      return boils ? BoilingColor : this->ColorOf(before ? 0 : between(map.Values));
    });
}

void MapPainter::PaintBar(vtkContext2D* context) const
{
  const vtkRectf area = this->Item->Area();
  const vtkRectf bar(area.GetRight() + BarGap, area.GetY(), BarWidth, area.GetHeight());
  DrawPixels(context, bar,
    [&](int, int j) { return this->Colors[j * ColorCount / static_cast<int>(bar.GetHeight())]; });
  this->Scale->SetPoint1(bar.GetRight(), bar.GetBottom());
  this->Scale->SetPoint2(bar.GetRight(), bar.GetTop());
  this->Scale->SetVisible(true);
  this->Scale->Update();
  this->Scale->GetBoundingRect(context);
  this->Scale->Paint(context);
}

void MapPainter::PaintDiscriminant(vtkContext2D* context) const
{
  constexpr int steps = 400;
  std::vector<vtkVector2f> line;
  for (int n = 0; n <= steps; ++n)
  {
    const double r = this->Map.X.front() + (this->Map.X.back() - this->Map.X.front()) * n / steps;
    line.push_back(this->Item->Pixel(r, -std::cbrt(6.75 * r * r)));
  }
  context->GetPen()->SetLineType(vtkPen::SOLID_LINE);
  context->GetPen()->SetColor(213, 64, 30, 255);
  context->GetPen()->SetWidth(1.5);
  this->Item->Clip(context, true);
  context->DrawPoly(line[0].GetData(), steps + 1);
  this->Item->Clip(context, false);
}

void MapPainter::PaintLimits(vtkContext2D* context) const
{
  const MapData& map = this->Map;
  vtkTextProperty* text = context->GetTextProp();
  text->ShallowCopy(this->Chart->GetAxis(vtkAxis::LEFT)->GetLabelProperties());
  text->SetFontSize(text->GetFontSize() + 2);
  this->Item->Clip(context, true);
  if (std::vector<vtkVector2f> line = ZeroLine(map, map.InceptionMargin, this->Item); !line.empty())
  {
    context->GetPen()->SetLineType(vtkPen::SOLID_LINE);
    context->GetPen()->SetColor(213, 64, 30, 255);
    context->GetPen()->SetWidth(2.5);
    context->DrawLines(line[0].GetData(), static_cast<int>(line.size()));
    // Slower and colder water does not cavitate, so the map is blank below and left of the line.
    const vtkVector2f& middle = line[line.size() / 2];
    text->SetColor(213 / 255.0, 64 / 255.0, 30 / 255.0);
    text->SetJustificationToRight();
    text->SetVerticalJustificationToTop();
    context->DrawString(middle.GetX() - LabelGap, middle.GetY() - LabelGap, "Inception");
  }
  if (map.Subcooling.back() < 0)
  {
    const double boiling = std::max(map.Y.back() + map.Subcooling.back(), map.Y.front());
    const vtkVector2f middle =
      this->Item->Pixel((map.X.front() + map.X.back()) / 2, (boiling + map.Y.back()) / 2);
    text->SetColor(0.15, 0.15, 0.15);
    text->SetJustificationToCentered();
    text->SetVerticalJustificationToCentered();
    context->DrawString(middle.GetX(), middle.GetY(), "The water boils");
  }
  this->Item->Clip(context, false);
}
}
