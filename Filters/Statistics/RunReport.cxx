#include "Filters/Statistics/RunReport.h"

#include "Common/Core/Positions.h"
#include "Filters/Derivatives/Basis.h"

#include <numeric>

namespace wallflow
{
namespace
{
/// The usual value of a number, with what it means to be on either side of it.
struct Standard
{
  const char* Name;
  double Limit;
  const char* Good;
  const char* Bad;
  bool IsLeast = false;
  bool NeedsTurbulence = true;
};

constexpr const char* Fine = "fine enough";
constexpr const char* Coarse = "too coarse for DNS";
constexpr std::array<Standard, 10> Standards{ {
  // Yamamoto and Tsuji, arXiv:2605.22107: a spectral method then has the statistics within 1 %.
  { "StreamwiseSpacingPlus", 19, Fine, Coarse },
  { "SpanwiseSpacingPlus", 8, Fine, Coarse },
  // Judgement: one viscous length puts five samples into the viscous sublayer.
  { "WallSpacingPlus", 1, Fine, Coarse },
  // The grid of Lee and Moser's channel, J. Fluid Mech. 774 (2015), from their published profile.
  { "CenterSpacingPlus", 10.3, Fine, Coarse },
  // Moser and Moin found most of a channel's dissipation at scales above 15 eta.
  { "KolmogorovRatio", 15, Fine, Coarse },
  // Error that matters: modes with less than this share of the peak hold under 1 % of the energy.
  { "SpectralDecades", 3, Fine, Coarse, true },
  // Judgement: two places with this correlation share 1 % of their variance.
  { "HalfBoxCorrelation", 0.1, "the box is large enough", "the box is too small" },
  // Errors that matter: 1 % of the squared gradient, of the wall's stress, and of Re_tau.
  { "Divergence", 0.1, "incompressible", "not divergence-free", false, false },
  { "StressImbalance", 0.01, "in balance", "out of balance", false, false },
  { "ReTauUncertainty", 0.01, "converged", "not converged" },
} };
/// Rounding bound: with less k+ than this, a flow is laminar.
constexpr double LeastEnergy = 1e-10;
/// Rounding bound: a mode below this share of the peak is empty, as those that dealiasing has cut.
constexpr double EmptyMode = 1e-24;

ReportRow Judge(const std::string& name, double value, bool turbulent)
{
  for (const Standard& standard : Standards)
  {
    if (name == standard.Name)
    {
      const bool good = standard.IsLeast ? value >= standard.Limit : value <= standard.Limit;
      return { name, value, Concat(standard.IsLeast ? "at least " : "at most ", standard.Limit),
        standard.NeedsTurbulence && !turbulent ? "no turbulence to judge by"
          : std::isnan(value)                  ? "unknown: average over more snapshots"
                                               : (good ? standard.Good : standard.Bad) };
    }
  }
  return { name, value, "", "" };
}

/// NaN if the table lacks it.
double ValueIn(const Table& table, const std::string& name)
{
  const auto found = std::find_if(table.Values.begin(), table.Values.end(),
    [&](const auto& value) { return value.first == name; });
  return found == table.Values.end() ? NotANumber : found->second;
}

/// Empty if the table lacks it.
Profile ColumnIn(const Table& table, const std::string& name)
{
  return table.Find(name) ? table.Find(name)->Values : std::vector<double>();
}

/// Of the values that are not NaN; NaN without any.
double Greatest(const Profile& values)
{
  return std::accumulate(values.begin(), values.end(), NotANumber,
    [](double most, double value) { return std::fmax(most, value); });
}

/// The spacing on each row of a profile over the whole gap, from the rows' distances from the wall.
Profile RowSpacings(const Profile& distances, double gap)
{
  // Beyond an end of the gap lies the mirror image of the nearest row that is not on it.
  const auto nearestOff = [](double first, double second)
  { return SamePosition(first, 0, second, 0) ? second : first; };
  const Index last = Length(distances) - 1;
  const Index inner = std::min<Index>(1, last);
  Profile around = distances;
  around.insert(around.begin(), -nearestOff(distances[0], distances[inner]));
  around.push_back(gap + nearestOff(gap - distances[last], gap - distances[last - inner]));
  return 0.5 * (Profile(around.begin() + 2, around.end()) - around);
}

/// How far the total stress is from the straight line between the two ends of the gap.
double StressImbalance(const Table& profiles, double gap, bool twoWalls)
{
  const Profile total = ColumnIn(profiles, "TotalStressPlus");
  if (total.empty())
  {
    return NotANumber;
  }
  const auto stressOf = [&](const char* wall)
  { return std::pow(ValueIn(profiles, wall) / ValueIn(profiles, "FrictionVelocity"), 2); };
  const double first = twoWalls ? stressOf("FrictionVelocityLower") : 1;
  const double last = twoWalls ? std::copysign(stressOf("FrictionVelocityUpper"), total.back()) : 0;
  return Greatest(Combine(total, ColumnIn(profiles, "Distance"),
    [&](double stress, double y) { return std::abs(stress - first - (last - first) * y / gap); }));
}

std::vector<Moments::Product> GradientProducts()
{
  std::vector<Moments::Product> products{ { 3, 7 }, { 3, 11 }, { 7, 11 } };
  for (int variable = 3; variable < 12; ++variable)
  {
    products.push_back({ variable, variable });
  }
  return products;
}
}

RunReport::RunReport(const FlowGrid& grid, const Snapshot& snapshot, const ProfileOptions& options,
  Messages& summary, Messages& warnings)
  : Frame(FlowFrame::Find(grid, snapshot.Velocity))
  , Means(grid, snapshot, options, summary, warnings)
  , Gradients({ grid.Whole(), {} }, 3, GradientProducts(), options.Selection.Method)
{
  for (const int direction : { this->Frame.Stream, this->Frame.Span })
  {
    if (!snapshot.IsAverage() && IsFourierAxis(grid.Axes[direction]) &&
      grid.Axes[this->Frame.Stream].Homogeneous && grid.Axes[direction].Distinct() > 2)
    {
      Messages repeated;
      this->Transforms.emplace_back(
        grid, snapshot.Velocity, direction == this->Frame.Span, Half::WholeGap, repeated);
    }
  }
}

void RunReport::Add(const FlowGrid& grid, const Snapshot& snapshot)
{
  this->Means.Add(grid, snapshot);
  this->Gradients.AddSnapshot(grid, { snapshot.Velocity });
  for (Spectra& spectra : this->Transforms)
  {
    spectra.Add(grid, snapshot);
  }
}

Results RunReport::MeasureGrid(
  const FlowGrid& grid, const Table& profiles, const Profile& widths) const
{
  const double unit = ValueIn(profiles, "ViscousLength");
  Results spacings;
  Results lengths;
  double widest = 0;
  for (const auto& [name, index] : { std::pair<std::string, int>("Streamwise", this->Frame.Stream),
         { "Spanwise", this->Frame.Span } })
  {
    const Axis& axis = grid.Axes[index];
    if (axis.Count() > 1)
    {
      double step = 0;
      for (Index n = 1; n < axis.Count() + (axis.Periodic() ? 1 : 0); ++n)
      {
        step = std::max(step, axis.Position(n) - axis.Position(n - 1));
      }
      widest = std::max(widest, step);
      spacings.emplace_back(name + "SpacingPlus", step / unit);
      lengths.emplace_back(
        name + "LengthPlus", (axis.Periodic() ? axis.Period : axis.Extent()) / unit);
    }
  }
  const Profile distances = ColumnIn(profiles, "Distance");
  const Index centre = std::min(Length(distances) - 1,
    Index{ std::lower_bound(
             distances.begin(), distances.end(), ValueIn(profiles, "OuterLength") / TieBreak) -
      distances.begin() });
  const bool twoWalls = distances.back() > ValueIn(profiles, "OuterLength") * TieBreak;
  spacings.emplace_back(
    "WallSpacingPlus", std::max(widths.front(), twoWalls ? widths.back() : 0) / unit);
  spacings.emplace_back("CenterSpacingPlus", widths[centre] / unit);
  spacings.insert(spacings.end(), lengths.begin(), lengths.end());
  // In wall units, eta is the dissipation to the power -1/4.
  spacings.emplace_back("KolmogorovRatio",
    Greatest(Combine(ColumnIn(profiles, "DissipationPlus"), widths,
      [&](double dissipation, double width)
      { return std::max(width, widest) / unit * std::sqrt(std::sqrt(dissipation)); })));
  return spacings;
}

double RunReport::Divergence() const
{
  const Moments& sums = this->Gradients;
  const auto meanProduct = [&](int a, int b) {
    return sums.Central({ a, b })[0] + sums.Mean(0, a) * sums.Mean(0, b);
  };
  double divergence = 0;
  double gradient = 0;
  for (int n = 0; n < 9; ++n)
  {
    divergence += meanProduct(sums.Gradient(n / 3, n / 3), sums.Gradient(n % 3, n % 3));
    gradient += meanProduct(sums.Gradient(n / 3, n % 3), sums.Gradient(n / 3, n % 3));
  }
  return std::sqrt(std::max(0.0, divergence) / gradient);
}

Results RunReport::MeasureSpectra(const FlowGrid& grid, const Profile& widths) const
{
  double correlation = NotANumber;
  double decades = NotANumber;
  for (const Spectra& spectra : this->Transforms)
  {
    Messages repeated;
    const auto [energies, correlations] = spectra.Finish(grid, repeated);
    const Index modes = Length(energies.X);
    Profile total(modes, 0.0); // over the gap and the components, the highest mode first
    for (const std::string pair : { "uu", "vv", "ww" })
    {
      const Profile energy = ColumnIn(energies.Data, "E" + pair + "Plus");
      const Profile coefficients = ColumnIn(correlations.Data, "R" + pair);
      double variance = 0;
      double covariance = 0;
      for (Index n = 0; n < Length(energy); ++n)
      {
        if (const double part = widths[n / modes] * energy[n]; part > 0)
        {
          total[n % modes] += part;
          variance += part;
          covariance += part * coefficients[n / modes * modes + modes - 1];
        }
      }
      const double height = std::accumulate(widths.begin(), widths.end(), 0.0);
      correlation = std::fmax(correlation,
        variance > LeastEnergy * height ? std::abs(covariance) / variance : NotANumber);
    }
    // The Nyquist mode holds half of what its neighbours do, and dealiasing empties up to a third.
    const double peak = Greatest(total);
    const auto highest = std::find_if(
      total.begin() + 1, total.end(), [&](double energy) { return energy > EmptyMode * peak; });
    const bool isCut = highest < total.end() - 1 && 3 * (highest - total.begin()) <= modes + 3;
    decades =
      std::fmin(decades, peak > 0 ? -std::log10(isCut ? *highest / peak : EmptyMode) : NotANumber);
  }
  return { { "HalfBoxCorrelation", correlation }, { "SpectralDecades", decades } };
}

std::vector<ReportRow> RunReport::Finish(
  const FlowGrid& grid, Messages& summary, Messages& warnings) const
{
  const Table profiles = this->Means.Finish(grid, summary, warnings);
  const auto value = [&](const char* name) { return ValueIn(profiles, name); };
  if (std::isnan(value("ReTau")))
  {
    Fail("The flow has no mean wall shear, so there are no wall units to report in.");
  }
  const Profile distances = ColumnIn(profiles, "Distance");
  const bool twoWalls = distances.back() > value("OuterLength") * TieBreak;
  const double gap = (twoWalls ? 2 : 1) * value("OuterLength");
  const Profile widths = RowSpacings(distances, gap);
  const double bulk = value("BulkVelocityPlus");

  Results values{ { "ReTau", value("ReTau") }, { "ReBulk", bulk * gap / value("ViscousLength") },
    { "SkinFriction", 2 / (bulk * bulk) }, { "FrictionVelocity", value("FrictionVelocity") } };
  const auto add = [&](const Results& more)
  { values.insert(values.end(), more.begin(), more.end()); };
  add(this->MeasureGrid(grid, profiles, widths));
  add({ { "Divergence", this->Divergence() } });
  if (grid.Axes[this->Frame.Stream].Homogeneous && !std::isnan(bulk))
  {
    add({ { "StressImbalance", StressImbalance(profiles, gap, twoWalls) } });
  }
  add(this->MeasureSpectra(grid, widths));

  const bool turbulent = !(Greatest(ColumnIn(profiles, "uuPlus")) < LeastEnergy);
  std::vector<ReportRow> rows;
  for (const auto& [name, number] : values)
  {
    if (!std::isnan(number))
    {
      rows.push_back(Judge(name, number, turbulent));
    }
  }
  rows.push_back(Judge("ReTauUncertainty", value("ReTauError") / value("ReTau"), turbulent));
  return rows;
}
}
