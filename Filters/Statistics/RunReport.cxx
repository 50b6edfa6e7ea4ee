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
/// Rounding bound: a mode below this share of the peak is empty, even in doubles.
constexpr double EmptyMode = 1e-24;
/// Judgement: where all higher modes have less than a mode by this factor, they were emptied by
/// dealiasing, a filter or interpolation, and hold what the file's digits have left.
constexpr double Cliff = 100;
/// Judgement: fewer modes are a wave, and no spectrum that was cut.
constexpr Index FewestModes = 4;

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

/// The side of the wall from which a profile over the whole gap starts.
int FirstSide(const Gap& gap)
{
  return gap.Walls[0] ? 0 : 1;
}

/// From the rows of a gap to those of its profile, or back.
Profile FromWall(const Gap& gap, Profile values)
{
  return FirstSide(gap) == 0 ? values : Profile(values.rbegin(), values.rend());
}

Profile CellWidths(const Gap& gap, const Axis& normal)
{
  Profile widths;
  for (Index row = gap.First; row < gap.End; ++row)
  {
    widths.push_back(normal.Width(row));
  }
  return FromWall(gap, widths);
}

/// The spacing on each row of point data: the mean of the steps beside it. A point that is next to
/// a wall, but not on it, is the centre of a cell.
Profile PointSpacings(const Gap& gap, const Axis& normal)
{
  Profile spacings;
  for (Index row = gap.First; row < gap.End; ++row)
  {
    const Index below = std::max(row - 1, gap.First);
    const Index above = std::min(row + 1, gap.End - 1);
    spacings.push_back(above == below
        ? normal.Width(row)
        : (normal.Centres[above] - normal.Centres[below]) / static_cast<double>(above - below));
  }
  for (int side = 0; side < 2; ++side)
  {
    const double centre = normal.Centres[side == 0 ? gap.First : gap.End - 1];
    double& spacing = side == 0 ? spacings.front() : spacings.back();
    if (const auto& wall = gap.Walls[side];
        wall && !gap.OffWall && !SamePosition(centre, wall->Position, spacing, normal.Rounding))
    {
      spacing = 2 * std::abs(centre - wall->Position);
    }
  }
  return FromWall(gap, spacings);
}

bool IsSkewed(const Gap& gap)
{
  return gap.Shear[0].IsSkewed() || gap.Shear[1].IsSkewed();
}

/// The size of the bulk velocity along the wall, in wall units.
double BulkSpeed(const Gap& gap, const Axis& normal, const Table& profiles)
{
  const double along = std::abs(ValueIn(profiles, "BulkVelocityPlus"));
  const Profile across = ColumnIn(profiles, "WPlus");
  if (across.empty() || !IsSkewed(gap))
  {
    return along;
  }
  const Profile widths = CellWidths(gap, normal);
  return std::hypot(along,
    std::inner_product(across.begin(), across.end(), widths.begin(), 0.0) /
      std::accumulate(widths.begin(), widths.end(), 0.0));
}

/// The fall from the peak to the last mode that holds more than rounding. `energies` has the
/// highest mode first.
double DecadesOfFall(const Profile& energies)
{
  const double peak = Greatest(energies);
  // The Nyquist mode holds half of what its neighbours do, so it is never the last.
  double last = energies[1];
  double steepest = Cliff;
  double beyond = std::max(energies[0], EmptyMode * peak);
  for (Index n = 1; n + FewestModes < Length(energies); ++n)
  {
    if (energies[n] > steepest * beyond)
    {
      steepest = energies[n] / beyond;
      last = energies[n];
    }
    beyond = std::max(beyond, energies[n]);
  }
  return peak > 0 ? -std::log10(std::max(last / peak, EmptyMode)) : NotANumber;
}

/// Between two cylinders, r times the axial stress is linear in r^2, and r^2 times the azimuthal
/// one too.
double ImbalanceInAnnulus(const WallRows& rows, bool azimuthal, const Table& profiles)
{
  const Gap& gap = rows.Between;
  const auto moment = [&](double radius) { return azimuthal ? radius * radius : radius; };
  const std::array radii{ gap.Walls[0]->Position, gap.Walls[1]->Position };
  std::array<double, 2> onWalls{};
  for (int side = 0; side < 2; ++side)
  {
    onWalls[side] = moment(radii[side]) * Inward(side) * rows.Shear.Sign[0] *
      std::copysign(
        std::pow(rows.Shear.OfSide[side] / rows.FrictionVelocity, 2), gap.Shear[side].Slope);
  }
  return Greatest(Combine(ColumnIn(profiles, "TotalStressPlus"), ColumnIn(profiles, "Distance"),
    [&](double stress, double y)
    {
      const double radius = radii[0] + y;
      const double share =
        (radius * radius - radii[0] * radii[0]) / (radii[1] * radii[1] - radii[0] * radii[0]);
      return std::abs(stress - (onWalls[0] + share * (onWalls[1] - onWalls[0])) / moment(radius));
    }));
}

FlowFrame FrameOfReport(const FlowGrid& grid, const Field& velocity)
{
  grid.RequireNotBodyFitted("FlowReport");
  return FlowFrame::Find(grid, velocity);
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
  bool onCells, Messages& summary, Messages& warnings)
  : Frame(FrameOfReport(grid, snapshot.Velocity))
  , OnCells(onCells)
  , IsAverage(snapshot.IsAverage())
  , Rings(snapshot.Rings)
  , Means(grid, snapshot, options, summary, warnings)
  , Gradients({ grid.Whole(), {} }, 3, GradientProducts(), options.Selection.Method)
{
  if (grid.Cylindrical && this->Frame.Normal != grid.RadialAxis)
  {
    grid.RequireCartesian("FlowReport of walls that are no cylinders");
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    this->IsCut = this->IsCut ||
      (grid.Axes[axis].Sliced && (snapshot.VelocityRecord.AveragedOver >> axis & 1) == 0);
  }
  for (const int direction : { this->Frame.Stream, this->Frame.Span })
  {
    if (!snapshot.IsAverage() && options.Selection.Span.empty() &&
      IsFourierAxis(grid.Axes[direction]) && grid.Axes[this->Frame.Stream].Homogeneous &&
      grid.Axes[direction].Distinct() > 2)
    {
      Messages repeated;
      this->Transforms.emplace_back(
        grid, snapshot, direction == this->Frame.Span, Half::WholeGap, repeated);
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

void RunReport::Keep(const Ledger& ledger)
{
  this->Means.Keep(ledger["Profiles"]);
  ledger.Sum("Gradients", this->Gradients);
  for (Index n = 0; n < Length(this->Transforms); ++n)
  {
    this->Transforms[n].Keep(ledger[Concat("Spectra", n)]);
  }
}

Results RunReport::MeasureGrid(
  const FlowGrid& grid, const Gap& gap, const Table& profiles, const Profile& widths) const
{
  const double unit = ValueIn(profiles, "ViscousLength");
  Results spacings;
  Results lengths;
  const Axis& normal = grid.Axes[this->Frame.Normal];
  const Profile radii =
    FromWall(gap, Profile(normal.Centres.begin() + gap.First, normal.Centres.begin() + gap.End));
  Profile widest = widths;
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
      // An angle's spacing is that on the outermost circle.
      const bool isAngle = index == grid.AzimuthalAxis;
      const double scale = isAngle ? normal.Faces[gap.End] : 1;
      widest = Combine(widest, radii,
        [&](double width, double radius)
        { return std::max(width, isAngle ? radius * step : step); });
      spacings.emplace_back(name + "SpacingPlus", scale * step / unit);
      lengths.emplace_back(
        name + "LengthPlus", scale * (axis.Periodic() ? axis.Period : axis.Extent()) / unit);
    }
  }
  for (const auto& [name, length] : this->Rings ? this->Rings->Lengths : Results())
  {
    (name.find("Spacing") != std::string::npos ? spacings : lengths)
      .emplace_back(name + "Plus", length > 0 ? length / unit : NotANumber);
  }
  const Profile distances = ColumnIn(profiles, "Distance");
  if (!gap.OffWall)
  {
    spacings.emplace_back("WallSpacingPlus",
      std::max(widths.front(), gap.Walls[0] && gap.Walls[1] ? widths.back() : 0) / unit);
  }
  const Index centre = std::min(Length(distances) - 1,
    Index{ std::lower_bound(distances.begin(), distances.end(), gap.OuterLength / TieBreak) -
      distances.begin() });
  // A part of the gap may not reach its centre.
  if (!gap.Partial || std::abs(distances[centre] - gap.OuterLength) < widths[centre] / TieBreak)
  {
    spacings.emplace_back("CenterSpacingPlus", widths[centre] / unit);
  }
  spacings.insert(spacings.end(), lengths.begin(), lengths.end());
  // In wall units, eta is the dissipation to the power -1/4.
  spacings.emplace_back("KolmogorovRatio",
    this->IsCut ? NotANumber
                : Greatest(Combine(ColumnIn(profiles, "DissipationPlus"), widest,
                    [&](double dissipation, double width)
                    { return width / unit * std::sqrt(std::sqrt(dissipation)); })));
  return spacings;
}

double RunReport::StressImbalance(
  const FlowGrid& grid, const WallRows& rows, const Table& profiles) const
{
  const Gap& gap = rows.Between;
  const Profile streamwise = ColumnIn(profiles, "TotalStressPlus");
  // Where the stress has a Coriolis force to balance, it is no straight line.
  if (streamwise.empty() || gap.Partial || !grid.Axes[this->Frame.Stream].Homogeneous ||
    grid.Fluid.RotationRate[this->Frame.Normal] != 0 || (this->Rings && !this->Rings->IsPeriodic))
  {
    return NotANumber;
  }
  const int side = FirstSide(gap);
  const bool twoWalls = gap.Walls[0] && gap.Walls[1];
  const Profile distances = ColumnIn(profiles, "Distance");
  const Profile through = ColumnIn(profiles, "VPlus");
  const double height = (twoWalls ? 2 : 1) * gap.OuterLength;

  if (grid.Cylindrical && (twoWalls || !grid.SurroundsAxis() || IsSkewed(gap)))
  {
    const bool closed = twoWalls && gap.Walls[0]->Velocity[this->Frame.Normal] == 0;
    return !closed ? NotANumber
                   : ImbalanceInAnnulus(rows, this->Frame.Stream == grid.AzimuthalAxis, profiles);
  }

  // How far one component's flux, with what the mean flow carries across the gap, is from the line.
  const auto imbalance = [&](int axis, double WallMean::*slope, double sign, const Profile& stress,
                           const Profile& speeds)
  {
    const auto onWall = [&](int wall)
    {
      const double whole = std::abs(gap.Shear[wall].WholeSlope());
      return std::pow(rows.Shear.OfSide[wall] / rows.FrictionVelocity, 2) * sign *
        std::clamp(whole > 0 ? gap.Shear[wall].*slope / whole : 0, -1.0, 1.0);
    };
    const double farSpeed = twoWalls
      ? sign * (gap.Walls[1]->Velocity[axis] - gap.Walls[0]->Velocity[axis]) / rows.FrictionVelocity
      : speeds.back();
    const double first = onWall(side);
    const double last = (twoWalls ? -onWall(1) : 0) - through.back() * farSpeed;
    return Combine(stress - through * speeds, distances,
      [&](double flux, double y) { return flux - first - (last - first) * y / height; });
  };
  const Profile along = imbalance(this->Frame.Stream, &WallMean::Slope, rows.Shear.Sign[side],
    streamwise, ColumnIn(profiles, "UPlus"));
  Profile across(along.size(), 0.0);
  if (IsSkewed(gap) && profiles.Find("vwPlus"))
  {
    const int span = this->Frame.Span;
    const double sliding =
      twoWalls ? gap.Walls[1]->Velocity[span] - gap.Walls[0]->Velocity[span] : 0;
    const Profile speeds = ColumnIn(profiles, "WPlus");
    const Profile slopes = FromWall(
      gap, rows.Derivative(FromWall(gap, speeds), 1, { 0, sliding / rows.FrictionVelocity }));
    across = imbalance(span, &WallMean::SpanSlope, 1,
      Inward(side) * rows.ViscousLength() * slopes - ColumnIn(profiles, "vwPlus"), speeds);
  }
  return Greatest(Combine(along, across, [](double a, double b) { return std::hypot(a, b); }));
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
    if (energies.Y.size() != widths.size())
    {
      continue; // at this Station the gap is not that of the whole stream
    }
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
    decades = std::fmin(decades, DecadesOfFall(total));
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
  Messages repeated;
  const WallRows walls(this->Means.Reference(), grid, repeated);
  const Gap& gap = walls.Between;
  const Axis& normal = grid.Axes[this->Frame.Normal];
  const Profile widths = this->OnCells ? CellWidths(gap, normal) : PointSpacings(gap, normal);
  const double height =
    (gap.Walls[1] && (gap.Walls[0] || grid.SurroundsAxis()) ? 2 : 1) * gap.OuterLength;
  const double bulk = BulkSpeed(gap, normal, profiles);

  Results values{ { "ReTau", value("ReTau") }, { "ReBulk", bulk * height / value("ViscousLength") },
    { "SkinFriction", 2 / (bulk * bulk) }, { "FrictionVelocity", value("FrictionVelocity") } };
  const auto add = [&](const Results& more)
  { values.insert(values.end(), more.begin(), more.end()); };
  add(this->MeasureGrid(grid, gap, profiles, widths));
  // The profiles leave the vorticity out where one plane lacks the derivatives across it.
  if (!this->IsCut && !this->Rings && (this->IsAverage || profiles.Find("VorticityXRmsPlus")))
  {
    add({ { "Divergence", this->Divergence() } });
  }
  add({ { "StressImbalance", this->StressImbalance(grid, walls, profiles) } });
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
  if (grid.Boundaries.FrictionVelocity > 0)
  {
    summary.Add(
      "FrictionVelocity is given, so ReTau cannot tell whether the average has converged.");
    return rows;
  }
  rows.push_back(Judge("ReTauUncertainty", value("ReTauError") / value("ReTau"), turbulent));
  return rows;
}
}
