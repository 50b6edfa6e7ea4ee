#include "Filters/Walls/WallMeans.h"

#include "Common/Core/Tiles.h"
#include "Filters/Grid/Metric.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Error that matters: with this share of the shear across the stream, u_tau is 1.5 % low.
constexpr double MostSpanShare = 0.25;
/// Enough to keep the cores of a node busy, and few enough that their sums stay small.
constexpr Index MostTasks = 32;

constexpr std::array<double WallMean::*, 5> Variables{ &WallMean::Value, &WallMean::Slope,
  &WallMean::SpanSlope, &WallMean::AbsoluteSlope, &WallMean::Extrapolated };
}

StationWeights EveryStation(Index begin, Index end)
{
  StationWeights stations;
  for (Index station = begin; station < end; ++station)
  {
    stations.emplace_back(station, 1.0);
  }
  return stations;
}

void WallMeans::Add(const FlowGrid& grid, const Field& field, const WallValues& given,
  const WallMap& walls, const Box& region, const DerivativeMethod& method)
{
  const FlowFrame& frame = this->Frame;
  if (this->Stations == 0)
  {
    this->AllLevels = walls.Levels();
    this->Stations = grid.Axes[frame.Stream].Count();
    this->Faces = Accumulator(Length(this->AllLevels) * this->Stations, Variables.size());
  }
  if (this->AllLevels != walls.Levels())
  {
    Fail("The walls change between time steps, so they cannot be averaged.");
  }

  const WallSlope slope(grid, field, given, walls.Finder(), method);
  const int along = field.Components == 3 ? frame.Stream : 0;
  const int across = field.Components == 3 ? frame.Span : 1;
  const Box box = grid.Owned().Intersect(region);
  const std::vector<Box> tiles = Tiles(box);
  std::vector<WallEvidence> evidence(std::min(MostTasks, Length(tiles)));
  const auto addRun = [&](const WallRun& run, Accumulator& sums, WallEvidence& found)
  {
    WallGradients gradients;
    Chunk areas;
    slope.Compute(run, gradients);
    Metric(grid).FaceAreas(run.First.Cell, run.Count, frame.Normal, areas.data());
    found.AddRun(run, gradients, areas);
    const Index bins = sums.BinCount();
    double* sum = sums.Sums(0) + walls.LevelOf(run.First) * this->Stations;
    sum += run.First.Cell[frame.Stream];
    for (Index n = 0; n < run.Count; ++n, sum += frame.Stream == 0 ? 1 : 0)
    {
      const double main = gradients.Slope[along][n];
      const std::array<double, 1 + Variables.size()> values{ 1, gradients.Value[along][n], main,
        gradients.Slope[across][n], std::abs(main), gradients.Extrapolated ? 1.0 : 0.0 };
      for (Index term = 0; term < Length(values) && std::isfinite(main + values[3]); ++term)
      {
        sum[term * bins] += areas[n] * values[term];
      }
    }
  };
  Accumulator faces = this->Faces.Emptied();
  faces.AddInParallel(Length(evidence), box.Count(),
    [&](Index task, Accumulator& sums)
    {
      for (Index tile = task; tile < Length(tiles); tile += Length(evidence))
      {
        for (const WallRun& run : walls.Finder().FindRuns(tiles[tile], frame.Normal))
        {
          addRun(run, sums, evidence[task]);
        }
      }
    });
  this->Faces.MergeRanks(std::move(faces), *grid.Ranks);
  WallEvidence mine;
  for (const WallEvidence& part : evidence)
  {
    mine.Merge(part);
  }
  this->Evidence.MergeRanks(std::move(mine), *grid.Ranks);
}

WallMean WallMeans::Pool(const StationWeights& bins, Index offset) const
{
  WallMean mean{ 0, 0, 0, 0, 0, 0 };
  for (const auto& [bin, weight] : bins)
  {
    mean.Area += weight * this->Faces.Weight(offset + bin);
    for (int variable = 0; variable < Length(Variables); ++variable)
    {
      mean.*Variables[variable] += weight * this->Faces.Total(offset + bin, variable);
    }
  }
  mean.Slope = std::abs(mean.Slope) > SlopeRounding * mean.AbsoluteSlope ? mean.Slope : 0;
  for (const auto variable : Variables)
  {
    mean.*variable /= mean.Area > 0 ? mean.Area : NotANumber;
  }
  return mean;
}

WallMean WallMeans::Of(Index level, const StationWeights& stations) const
{
  return this->Pool(stations, level * this->Stations);
}

WallMean WallMeans::OfSide(int side) const
{
  StationWeights bins = EveryStation(0, this->Faces.BinCount());
  for (auto& [bin, weight] : bins)
  {
    weight = this->AllLevels[bin / this->Stations].Side == side ? 1 : 0;
  }
  return this->Pool(bins, 0);
}

void WallMeans::CheckShear(const FlowGrid& grid, Messages& warnings) const
{
  const FlowFrame& frame = this->Frame;
  if (this->OfSide(0).Area + this->OfSide(1).Area == 0)
  {
    Fail("The wall shear cannot be measured: the grid has no finite velocity next to a wall normal "
         "to ",
      AxisName(frame.Normal),
      ". Keep the wall in the subset or slice, or describe it with FlowSetup.");
  }
  for (int side = 0; side < 2; ++side)
  {
    const WallMean mean = this->OfSide(side);
    this->Evidence.CheckShear(grid, frame.Normal, side, warnings);
    if (std::abs(mean.SpanSlope) > MostSpanShare * mean.AbsoluteSlope)
    {
      warnings.Add("Much of the mean wall shear points along ", AxisName(frame.Span),
        ", but only its streamwise part, along ", AxisName(frame.Stream),
        ", is used. If the stream runs another way, set Streamwise in FlowSetup.");
    }
  }
  if (grid.Axes[frame.Normal].Count() < 2)
  {
    warnings.Add("The grid has one sample across the gap, so the wall shear is first order.");
  }
}

void WallMeans::CheckHeat(Index level, const WallMean& mean, Messages& warnings) const
{
  if (mean.Extrapolated > 0)
  {
    warnings.Add(this->AllLevels[level].OnBody
        ? "The temperature of a body is extrapolated from the fluid, since FlowSetup's "
          "WallTemperatures are those of the domain's walls."
        : "No sample lies on the wall, so its temperature is extrapolated from the fluid. Set "
          "WallTemperatures in FlowSetup, and if they are the same, EqualWallTemperatures too.");
  }
}
}
