#include "Filters/ShearLayers/ShearLayers.h"

#include "Common/Core/ParallelFor.h"
#include "Common/Core/Positions.h"
#include "Filters/ShearLayers/LayerMeasures.h"
#include "Filters/ShearLayers/MeanFlow.h"
#include "Filters/Walls/Gap.h"

#include <cmath>
#include <iomanip>

namespace wallflow
{
namespace
{
/// Judgement: a jet is round if it varies along each cross axis by this share of the other's
/// variance.
constexpr double RoundVariation = 0.05;
/// Error that matters.
constexpr double MostThicknessError = 0.01;
/// Measuring a profile is about as much work for each node as this many samples of a plain loop.
constexpr Index SamplesPerNode = 32;

struct Station
{
  Curve Profile;
  bool OverSquaredRadius = false;
  LayerScales Scales;
  Results Measures;
  bool MayBeFitted = true;
  bool Drifts = false;
  double Uncertainty = 0; ///< of the thicknesses, if the grid starts off the wall
};

/// The stations of one flow, and which way along the axis it goes.
struct Survey
{
  int Stream = 0;
  double Direction = 1;
  bool Round = false;
  std::vector<Station> Stations;
  Index NonFinite = 0;
};

/// The profile (U - base) sign over (y - origin) way.
Curve Transformed(const Curve& profile, double origin, double way, double base, double sign)
{
  Curve result;
  result.X.reserve(profile.Count());
  result.Y.reserve(profile.Count());
  for (Index n = 0; n < profile.Count(); ++n)
  {
    const Index source = way > 0 ? n : profile.Count() - 1 - n;
    result.Append((profile.X[source] - origin) * way, (profile.Y[source] - base) * sign);
  }
  return result;
}

/// The profile across a gap, with its walls in place of any samples on them.
Curve ProfileWithWalls(
  const SpanMeans& means, Index station, const Gap& gap, const Axis& normal, int stream)
{
  const auto onWall = [&](int side, Index row)
  {
    return gap.Walls[side] &&
        SamePosition(
          gap.Walls[side]->Position, normal.Centres[row], normal.Width(row), normal.Rounding)
      ? 1
      : 0;
  };
  Curve profile =
    means.Profile(station, gap.First + onWall(0, gap.First), gap.End - onWall(1, gap.End - 1));
  for (int side = 0; side < 2; ++side)
  {
    if (gap.Walls[side])
    {
      profile.X.insert(side == 0 ? profile.X.begin() : profile.X.end(), gap.Walls[side]->Position);
      profile.Y.insert(
        side == 0 ? profile.Y.begin() : profile.Y.end(), gap.Walls[side]->Velocity[stream]);
    }
  }
  return profile;
}

/// The sign of a profile's largest departure from a velocity.
double SignOfExcess(const Curve& profile, double base)
{
  const auto [low, high] = std::minmax_element(profile.Y.begin(), profile.Y.end());
  return profile.Count() > 0 && base - *low > *high - base ? -1 : 1;
}

Station MeasureBoundaryLayer(
  const Curve& profile, const Gap& gap, int stream, const FlowDescription& flow)
{
  const double viscosity = flow.Fluid.Viscosity;
  Station station;
  const int side = gap.Walls[0] ? 0 : 1;
  const double speed = gap.HasWall() ? gap.Walls[side]->Velocity[stream] : 0;
  const double sign = SignOfExcess(profile, speed);
  if (gap.HasWall())
  {
    station.Profile =
      Transformed(profile, gap.Walls[side]->Position, side == 0 ? 1 : -1, speed, sign);
  }
  if (gap.Walls[0] && gap.Walls[1])
  {
    // The far wall is no free stream: a profile that rises all the way to it has no edge.
    station.Profile.X.pop_back();
    station.Profile.Y.pop_back();
  }
  const double given = flow.Boundaries.FrictionVelocity;
  station.Profile = WithLawOfTheWall(station.Profile, given, viscosity);
  const BoundaryLayer layer(station.Profile);
  station.Drifts = layer.Drifts;
  station.Uncertainty = gap.OffWall ? UncertaintyOfFirstStep(station.Profile, layer) : 0;
  const double edge = layer.Scales.Velocity;
  const double measured = viscosity * sign * gap.Shear[side].WholeSlope();
  const double stress = given > 0 && gap.HasWall() ? given * given : measured;
  const double friction = std::sqrt(std::abs(stress));
  station.Scales = layer.Scales;
  station.Measures = { { "Delta99", layer.Scales.Length },
    { "DisplacementThickness", layer.Displacement }, { "MomentumThickness", layer.Momentum },
    { "ShapeFactor", layer.Displacement / layer.Momentum },
    { "SkinFriction", 2 * stress / (edge * edge) },
    { "ReTheta", edge * layer.Momentum / viscosity },
    { "ReTau", friction * layer.Scales.Length / viscosity }, { "EdgeVelocity", sign * edge },
    { "FrictionVelocity", friction } };
  if (gap.OffWall && given == 0)
  {
    const auto needsShear = [](const auto& measure)
    {
      return measure.first == "SkinFriction" || measure.first == "ReTau" ||
        measure.first == "FrictionVelocity";
    };
    station.Measures.erase(
      std::remove_if(station.Measures.begin(), station.Measures.end(), needsShear),
      station.Measures.end());
  }
  return station;
}

Station MeasureMixingLayer(const Curve& profile, const Gap& gap, double direction)
{
  Station station;
  bool slowAbove = !gap.Walls[0] && gap.Walls[1];
  if (!gap.HasWall() && profile.Count() > 0)
  {
    slowAbove = direction * (profile.Y.back() - profile.Y.front()) < 0;
  }
  const double way = slowAbove ? -1 : 1;
  station.Profile = Transformed(profile, 0, way, 0, direction);
  const MixingLayer layer(station.Profile, gap.HasWall(), gap.Walls[0] && gap.Walls[1]);
  station.Scales = layer.Scales;
  station.MayBeFitted = !layer.Attached;
  const bool exists = std::isfinite(layer.Scales.Length);
  station.Measures = { { "MomentumThickness", layer.Momentum },
    { "VorticityThickness", layer.Scales.Length },
    { "Center", exists ? way * layer.Scales.Origin : NotANumber },
    { "VelocityDifference", layer.Scales.Velocity } };
  return station;
}

/// `excess` is over the squared radius for rings, and otherwise over the normal coordinate.
Station MeasureJet(
  const Curve& excess, bool rings, const Axis& normal, const Survey& survey, double ambient)
{
  Station station{ excess, rings, {}, {} };
  const Index top = std::max_element(excess.Y.begin(), excess.Y.end()) - excess.Y.begin();
  if (!rings && excess.Count() > 2 && (top == 0 || top == excess.Count() - 1))
  {
    // Half a jet, whose axis is an end of the grid.
    station.Profile = Transformed(
      excess, top == 0 ? normal.Faces.front() : normal.Faces.back(), top == 0 ? 1 : -1, 0, 1);
    std::transform(station.Profile.X.begin(), station.Profile.X.end(), station.Profile.X.begin(),
      [](double r) { return r * r; });
    station.OverSquaredRadius = true;
  }
  station.Scales = station.OverSquaredRadius ? MeasureRadialJet(station.Profile)
                                             : MeasurePlaneJet(station.Profile);
  station.Measures = { { "CenterlineVelocity",
                         ambient + survey.Direction * station.Scales.Velocity },
    { "HalfWidth", station.Scales.Length } };
  return station;
}

Survey SurveyStations(
  const FlowGrid& grid, const Field& velocity, const LayerOptions& options, Messages& warnings)
{
  const bool boundary = options.Kind == LayerOptions::Boundary;
  const bool jet = options.Kind == LayerOptions::Jet;
  const double ambient = jet ? options.AmbientVelocity : 0;
  FlowFrame frame = boundary ? FlowFrame::Find(grid, velocity)
                             : FlowFrame{ grid.Boundaries.Streamwise, FindWallNormal(grid), 0 };
  frame.Stream = frame.Stream >= 0 && frame.Stream != frame.Normal
    ? frame.Stream
    : FlowFrame::MainDirection(grid, velocity, frame.Normal);
  const auto lines = MeansAlongAxes(grid, velocity, frame.Stream, frame.Normal);
  const CrossSection section(grid, lines[frame.Stream]);
  const std::array<int, 2> across{ (frame.Stream + 1) % 3, (frame.Stream + 2) % 3 };
  const auto variation = jet || frame.Normal < 0
    ? std::array{ section.VariationAlong(across[0]), section.VariationAlong(across[1]) }
    : std::array<double, 2>{};
  frame.Normal =
    frame.Normal >= 0 ? frame.Normal : across[variation[1] > variation[0] * TieBreak ? 1 : 0];
  frame.Span = ThirdAxis(frame.Stream, frame.Normal);

  Survey survey;
  survey.Stream = frame.Stream;
  survey.Direction = section.Direction(ambient);
  const bool compact =
    std::min(variation[0], variation[1]) > RoundVariation * std::max(variation[0], variation[1]);
  survey.Round = jet &&
    (options.JetShape == LayerOptions::Automatic ? compact
                                                 : options.JetShape == LayerOptions::Round);
  const bool rings = survey.Round && grid.Axes[frame.Span].Count() > 1;
  const std::vector<Curve> ringProfiles = rings
    ? RingProfiles(grid, velocity, frame.Stream, section.JetAxis(ambient))
    : std::vector<Curve>();

  const WallMap walls(grid, frame.Normal);
  WallMeans shear(frame);
  if (!walls.Levels().empty())
  {
    shear.Add(grid, velocity, VelocityOfWalls(grid), walls, grid.Whole());
  }
  if (boundary)
  {
    walls.RequireWall();
    grid.Fluid.RequireViscosity();
    if (!Gap(grid, frame.Normal, shear, EveryStation(0, grid.Axes[frame.Stream].Count()), true)
           .HasWall())
    {
      shear.RequireShear();
    }
    shear.CheckShear(grid, grid.Boundaries.FrictionVelocity, warnings);
  }
  if (!rings && grid.Boundaries.HasWall(frame.Span))
  {
    WarnOfSpan(grid, frame.Span,
      "To use a part of the span, put an Extract Subset before this filter.", warnings);
  }
  const SpanMeans means(grid, lines[frame.Span], frame);
  survey.NonFinite = lines[frame.Span].Sums.NonFinite();
  const Axis& normal = grid.Axes[frame.Normal];
  const bool offWall = boundary && !shear.IsMeasured();
  const auto measure = [&](Index station)
  {
    const Gap gap(grid, frame.Normal, shear, { { station, 1.0 } }, offWall);
    const Curve profile =
      rings ? ringProfiles[station] : ProfileWithWalls(means, station, gap, normal, frame.Stream);
    return boundary ? MeasureBoundaryLayer(profile, gap, frame.Stream, grid)
      : jet ? MeasureJet(Transformed(profile, 0, 1, ambient, survey.Direction), rings, normal,
                survey, ambient)
            : MeasureMixingLayer(profile, gap, survey.Direction);
  };
  survey.Stations.resize(grid.Axes[frame.Stream].Count());
  ParallelFor(Length(survey.Stations), SamplesPerNode * normal.Count() * Length(survey.Stations),
    [&](Index begin, Index end)
    {
      for (Index station = begin; station < end; ++station)
      {
        survey.Stations[station] = measure(station);
      }
    });
  return survey;
}

/// The stations in the range; by default all, but of a jet only the downstream half.
std::vector<Index> StationsToFit(
  const Survey& survey, const Axis& stream, const LayerOptions& options)
{
  const bool automatic = options.FitRange[0] == 0 && options.FitRange[1] == 0;
  std::vector<Index> chosen;
  for (Index n = 0; n < stream.Count(); ++n)
  {
    const bool inRange =
      stream.Centres[n] >= options.FitRange[0] && stream.Centres[n] <= options.FitRange[1];
    if (std::isfinite(survey.Stations[n].Scales.Length) &&
      (automatic ? survey.Stations[n].MayBeFitted : inRange))
    {
      chosen.push_back(n);
    }
  }
  if (automatic && options.Kind == LayerOptions::Jet && chosen.size() > 3)
  {
    const auto upstream = survey.Direction > 0 ? chosen.begin() : chosen.end() - Length(chosen) / 2;
    chosen.erase(upstream, upstream + Length(chosen) / 2);
  }
  return chosen;
}

void WarnOfThicknesses(const std::vector<Station>& stations, Messages& warnings)
{
  Index drifting = 0;
  double uncertainty = 0;
  for (const Station& station : stations)
  {
    drifting += station.Drifts ? 1 : 0;
    uncertainty = std::max(uncertainty, station.Uncertainty);
  }
  if (drifting > 0)
  {
    warnings.Add("At ", drifting, " of ", stations.size(),
      " stations the free stream still rises with the height, and not along a straight line that "
      "could be taken off. The thicknesses there are too large.");
  }
  if (uncertainty > MostThicknessError)
  {
    warnings.Add("The grid starts so far off the wall that the thicknesses are uncertain by up to ",
      std::setprecision(2), 100 * uncertainty,
      " %. For a turbulent layer, give FlowSetup the FrictionVelocity: the law of the wall then "
      "fills the gap.");
  }
}

Table SimilarityProfile(const Survey& survey, const std::vector<Index>& chosen, int kind)
{
  constexpr double stepsPerThickness = 50;
  const int first = kind == LayerOptions::Mixing ? -75 : 0;
  const int last = kind == LayerOptions::Jet ? 125 : 75;
  // The sums are about the first value, so that a small scatter keeps its digits.
  struct Sums
  {
    double Count = 0;
    double First = 0;
    double Offsets = 0;
    double Squares = 0;
  };
  std::vector<Sums> steps(last - first + 1);
  const auto add = [&](const Station& station, double side)
  {
    const Curve& profile = station.Profile;
    const LayerScales& scales = station.Scales;
    std::optional<Polynomial> piece;
    Index node = 0;
    for (int step = first; step <= last; ++step)
    {
      double place = scales.Origin + side * (step / stepsPerThickness) * scales.Length;
      place *= station.OverSquaredRadius ? place : 1;
      if (!((station.OverSquaredRadius || place >= profile.X.front()) && place <= profile.X.back()))
      {
        continue;
      }
      if (!piece || place < profile.X[node] || place >= profile.X[node + 1])
      {
        node = std::clamp<Index>(profile.NodeBefore(place), 0, profile.Count() - 2);
        piece = profile.PieceAfter(node, profile.Nodes);
      }
      const double value = (piece->At(place) - scales.Base) / scales.Velocity;
      Sums& sums = steps[step - first];
      sums.First = sums.Count++ == 0 ? value : sums.First;
      sums.Offsets += value - sums.First;
      sums.Squares += (value - sums.First) * (value - sums.First);
    }
  };
  for (const Index n : chosen)
  {
    add(survey.Stations[n], 1);
    if (kind == LayerOptions::Jet)
    {
      add(survey.Stations[n], -1);
    }
  }
  Table table{ { { "Eta", {} }, { "U", {} }, { "Scatter", {} } }, {} };
  for (int step = first; step <= last; ++step)
  {
    if (const Sums& sums = steps[step - first]; sums.Count > 0)
    {
      const double offset = sums.Offsets / sums.Count;
      table.Append("Eta", step / stepsPerThickness);
      table.Append("U", sums.First + offset);
      table.Append(
        "Scatter", std::sqrt(std::max(sums.Squares / sums.Count - offset * offset, 0.0)));
    }
  }
  return table;
}
}

LayerReport MeasureLayer(
  const FlowGrid& grid, const Field& velocity, const LayerOptions& options, Messages& warnings)
{
  const Survey survey = SurveyStations(grid, velocity, options, warnings);
  WarnOfThicknesses(survey.Stations, warnings);
  const Axis& stream = grid.Axes[survey.Stream];
  const std::vector<Index> chosen = StationsToFit(survey, stream, options);
  LayerReport report{ {}, SimilarityProfile(survey, chosen, options.Kind), survey.NonFinite };
  Table& table = report.Stations;
  Index incomplete = 0;
  for (Index n = 0; n < stream.Count(); ++n)
  {
    table.Append("Position", stream.Centres[n]);
    bool complete = true;
    for (const auto& [name, value] : survey.Stations[n].Measures)
    {
      table.Append(name, std::isfinite(value) ? value : NotANumber);
      complete = complete && std::isfinite(value);
    }
    incomplete += complete ? 0 : 1;
  }

  const auto growth = [&](const std::function<double(Index)>& measure)
  {
    std::vector<double> positions;
    std::vector<double> values;
    for (const Index n : chosen)
    {
      positions.push_back(survey.Direction * stream.Centres[n]);
      values.push_back(measure(n));
    }
    return FitSlope(positions, values);
  };
  table.Values = { { "SpreadingRate",
    growth([&](Index n) { return survey.Stations[n].Scales.Length; }) } };
  if (options.Kind == LayerOptions::Jet)
  {
    // Uc / U0 is B d / x in a round jet, and B sqrt(d / x) in a plane one.
    const double power = survey.Round ? 1 : 2;
    const double slope = growth([&](Index n)
      { return std::pow(options.ExitVelocity / survey.Stations[n].Scales.Velocity, power); });
    table.Values.emplace_back(
      "DecayConstant", slope > 0 ? std::pow(slope * options.NozzleSize, -1 / power) : NotANumber);
    table.Values.emplace_back("RoundJet", survey.Round);
  }
  else
  {
    table.Values.emplace_back("MomentumGrowthRate",
      growth([&](Index n) { return table.Find("MomentumThickness")->Values[n]; }));
  }
  table.Values.emplace_back(
    "FitStart", chosen.empty() ? NotANumber : stream.Centres[chosen.front()]);
  table.Values.emplace_back("FitEnd", chosen.empty() ? NotANumber : stream.Centres[chosen.back()]);
  if (incomplete > 0)
  {
    warnings.Add("At ", incomplete, " of ", stream.Count(),
      " stations the profile is not of the chosen Kind, or does not fit in the grid. The measures "
      "that do not exist there are NaN.");
  }
  else if (chosen.size() < 2 && stream.Count() > 1)
  {
    warnings.Add(
      "Fewer than two stations can be fitted, so the growth rates are NaN. Set FitRange.");
  }
  return report;
}
}
