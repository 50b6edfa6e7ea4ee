#include "Filters/Statistics/Profiles.h"

#include "Filters/Checks/Homogeneity.h"
#include "Filters/Walls/Nusselt.h"

#include <cmath>
#include <numeric>

namespace wallflow
{
namespace
{
/// Rounding bound: with less uu+ than this, the flow is the same all along the span.
constexpr double LeastVariance = 1e-12;

Snapshot WithHeat(Snapshot snapshot, bool heat)
{
  if (!heat)
  {
    snapshot.Temperature = snapshot.TemperatureVariance = snapshot.HeatFlux = {};
  }
  return snapshot;
}

/// Whether a column is the same in any unit of velocity.
bool NeedsNoShear(const std::string& column)
{
  return column.find("Plus") == std::string::npos || column == "TotalHeatFluxPlus";
}

/// The sum of values times volumes, in which a row without fluid does not count.
double Integral(const Profile& values, const Profile& volumes)
{
  return std::inner_product(values.begin(), values.end(), volumes.begin(), 0.0, std::plus<>(),
    [](double value, double volume) { return volume > 0 ? value * volume : 0; });
}
}

Profiles::Profiles(const FlowGrid& grid, const Snapshot& snapshot, const ProfileOptions& options,
  Messages& summary, Messages& warnings)
  : Options(options)
  , HasHeat(snapshot.Temperature && CanScaleTemperature(grid, summary))
  , Contents(WithHeat(snapshot, this->HasHeat))
  , Walls(grid, snapshot.Velocity, options.Selection, warnings)
  , Variables(this->Contents, this->Walls.Frame(), grid)
  , Sums(this->PlanSums(grid))
{
  const Snapshot& used = this->Contents;
  this->Histories.emplace_back(U,
    History(used.VelocityName, { 0, 1, 2 }, Variability::Slight, used.IsAverage() && !used.Stress));
  for (const int variable : { T, P })
  {
    if (const NamedField& field = variable == T ? used.Temperature : used.Pressure)
    {
      this->Histories.emplace_back(variable,
        History(field.Name, { this->Variables.IndexOf(variable) },
          variable == T ? Variability::Slight : Variability::Any,
          used.IsAverage() && !(variable == T ? used.TemperatureVariance : used.PressureVariance)));
    }
  }
}

Moments Profiles::PlanSums(const FlowGrid& grid)
{
  std::vector<Moments::Product> products;
  for (const int variable : { U, V, W, P, T })
  {
    if (variable <= W || (variable == P ? this->Contents.Pressure : this->Contents.Temperature))
    {
      products.emplace_back(2, this->Variables.IndexOf(variable));
    }
  }
  for (const ProfileColumn& column :
    ProfileColumns(this->Options.StressBudgets, grid.Fluid.RotationRate != Vector3{}))
  {
    if (const auto needs = this->Variables.Plan(column.Formula))
    {
      this->Columns.push_back(column);
      products.insert(products.end(), needs->begin(), needs->end());
    }
  }
  return { this->Walls.Planes(), this->Variables.FieldVariables(), products,
    this->Options.Selection.Method };
}

void Profiles::Add(const FlowGrid& grid, const Snapshot& snapshot)
{
  this->Walls.Add(grid, snapshot.Velocity, snapshot.OnWalls,
    this->HasHeat ? snapshot.Temperature.Values : Field());
  this->Sums.AddSnapshot(grid, this->Variables.FieldsOf(snapshot),
    [&](Accumulator& part)
    {
      if (snapshot.Pressure)
      {
        Shift(part, this->Variables.IndexOf(P), -snapshot.Pressure.Level);
      }
      for (auto& [variable, history] : this->Histories)
      {
        history.Add(snapshot.Time, part, this->Walls.Planes(),
          this->Variables.StoredVariance(part, variable));
      }
    });
  this->Snapshots += grid.Weight;
  this->FollowErrors(grid, snapshot.Time.value_or(0), grid.Weight);
}

void Profiles::Keep(const Ledger& ledger)
{
  ledger.Same("StressBudgets", this->Options.StressBudgets);
  this->Walls.Keep(ledger["Walls"]);
  ledger.Sum("Moments", this->Sums);
  for (auto& history : this->Histories)
  {
    history.second.Keep(ledger);
  }
  ledger.Sum("Snapshots", this->Snapshots);
  this->Errors.Keep(ledger["Errors"]);
  if (ledger.IsAdding())
  {
    this->FollowErrors(ledger.Grid(), 0, 0);
  }
}

void Profiles::FollowErrors(const FlowGrid& grid, double time, Index weight)
{
  if (!this->Options.Errors)
  {
    return;
  }
  try
  {
    Messages premature;
    this->Errors.Add(this->Tabulate(grid, false, premature), this->Snapshots, time, weight);
  }
  catch (const Error&)
  {
    return; // A flow that starts from rest has no wall units yet. Finish reports what lasts.
  }
}

Results Profiles::BulkValues(const FlowGrid& grid, const WallRows& rows, Messages& warnings) const
{
  const Gap& gap = rows.Between;
  const Profile weights = this->Sums.Weights();
  const auto mean = [&](int variable)
  { return rows.OnRows(this->Sums.Means(this->Variables.IndexOf(variable)), weights); };
  const Profile volumes = rows.Volumes(weights);
  const int side = gap.Walls[0] ? 0 : 1;
  const Profile speeds = mean(U) - Profile(volumes.size(), gap.Shear[side].Value);
  const double flow = Integral(speeds, volumes);
  Results values;
  if (rows.HasUnits && !gap.Partial)
  {
    const double volume = std::accumulate(volumes.begin(), volumes.end(), 0.0);
    values.emplace_back(
      "BulkVelocityPlus", rows.Shear.Sign[side] * flow / volume / rows.Shear.Global);
  }
  if (const auto nusselt = rows.Heat
      ? NusseltNumber(rows, speeds, mean(T), volumes, grid.Fluid.Diffusivity, warnings)
      : std::nullopt)
  {
    values.emplace_back("Nusselt", *nusselt);
  }
  return values;
}

Table Profiles::Tabulate(const FlowGrid& grid, bool all, Messages& warnings) const
{
  const WallRows rows(this->Walls, grid, warnings, all);
  const FlowFrame& frame = this->Walls.Frame();
  const Profile spread = this->Sums.Central({ frame.Stream, frame.Stream });
  const auto varies = [least = LeastVariance * std::pow(rows.Shear.Global, 2)](double variance)
  { return variance > least; };
  if (this->Options.Selection.Span.empty() && std::any_of(spread.begin(), spread.end(), varies))
  {
    WarnOfSpan(grid, frame.Span, "Set Span to a position or a range.", warnings);
  }

  Table table{ {}, rows.Values() };
  const Results bulk = this->BulkValues(grid, rows, warnings);
  table.Values.insert(table.Values.end(), bulk.begin(), bulk.end());
  if (all)
  {
    table.Columns = { { "Distance", rows.Halves.Distances() } };
  }
  if (all && rows.HasUnits)
  {
    table.Columns.push_back({ "YPlus", rows.YPlus() });
  }
  const Planes planes = this->Variables.Over(this->Sums, rows);
  for (const ProfileColumn& column : this->Columns)
  {
    if ((all || column.HasError) && (rows.HasUnits || NeedsNoShear(column.Name)))
    {
      table.Columns.push_back({ column.Name, column.Formula(planes) });
    }
  }
  return table;
}

void Profiles::LeaveOutUnseen(const FlowGrid& grid, Table& table, Messages& warnings) const
{
  const int span = this->Walls.Frame().Span;
  if (!this->Contents.Unseen[span])
  {
    return;
  }
  const auto exceeds = [&](const char* name, double least)
  {
    const Column* column = table.Find(name);
    return column &&
      std::any_of(column->Values.begin(), column->Values.end(),
        [&](double value) { return std::abs(value) > least; });
  };
  const PlaneLacks lacks =
    FindLacks({ exceeds("uuPlus", LeastVariance) || exceeds("vvPlus", LeastVariance),
      exceeds("WPlus", 0) || exceeds("wwPlus", 0),
      grid.Axes[span].Homogeneous || this->Contents.IsAverage() });
  const Planes planes = this->Variables.Without(lacks);
  for (const ProfileColumn& column : this->Columns)
  {
    if (const Column* found = table.Find(column.Name); found && !planes.Plan(column.Formula))
    {
      table.Columns.erase(table.Columns.begin() + (found - table.Columns.data()));
    }
  }
  WarnOfLacks(lacks, span,
    lacks.Component ? "ww, k, the anisotropy, the budgets and all else that needs it are left out"
                    : "the dissipation and all else that needs one are left out",
    warnings);
}

Table Profiles::Finish(const FlowGrid& grid, Messages& summary, Messages& warnings) const
{
  for (const auto& [variable, history] : this->Histories)
  {
    if (history.Check(this->Sums, warnings, this->Variables.StoredVariance(this->Sums, variable)))
    {
      break; // the other fields would only repeat it
    }
  }
  if (const char* cause = this->Walls.WhyMeansAreLocal())
  {
    summary.Add(cause, ", so fluctuations are about the mean at each place.");
    if (this->Snapshots == 1 && !this->Contents.IsAverage())
    {
      CheckLocalMeans(this->Walls.Planes(), cause, warnings);
    }
  }
  Table table = this->Tabulate(grid, true, warnings);
  this->LeaveOutUnseen(grid, table, warnings);
  if (this->Options.Errors)
  {
    this->Errors.AppendTo(table, summary);
  }
  if (!table.Find("YPlus"))
  {
    summary.Add("No mean flow shears the wall, so all that needs a friction velocity is left out.");
  }
  return table;
}
}
