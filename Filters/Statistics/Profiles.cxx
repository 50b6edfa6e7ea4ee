#include "Filters/Statistics/Profiles.h"

#include "Filters/Checks/Homogeneity.h"
#include "Filters/Statistics/SemiLocal.h"
#include "Filters/Walls/InWallFrame.h"
#include "Filters/Walls/Nusselt.h"

#include <cmath>
#include <numeric>

namespace wallflow
{
namespace
{
/// Rounding bound: with less uu+ than this, the flow is the same all along the span.
constexpr double LeastVariance = 1e-12;
/// Error that matters: the share of the total stress, and so about that of the heat, in a model.
constexpr double ModelledShare = 0.01;
/// Judgement: as for their friction velocities, walls whose fluid differs by more are two flows.
constexpr double MostFluidAsymmetry = 0.1;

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

bool Exceeds(const Table& table, const std::string& name, double least)
{
  const Column* column = table.Find(name);
  return column &&
    std::any_of(column->Values.begin(), column->Values.end(),
      [&](double value) { return std::abs(value) > least; });
}

void WarnOfUnequalWalls(const WallRows& rows, Messages& warnings)
{
  for (const auto& [what, sides] :
    { std::pair("densities", rows.WallDensity), { "viscosities", rows.WallViscosity } })
  {
    if (rows.Halves.JoinsHalves() &&
      std::abs(sides[0] - sides[1]) > MostFluidAsymmetry * (sides[0] + sides[1]) / 2)
    {
      warnings.Add("The two halves are folded although the ", what,
        " at their walls differ. Set Half to Lower, Upper or Whole Gap.");
    }
  }
}

/// Moves the single values to a virtual origin, and says where y = 0 lies.
void PlaceOrigin(
  const WallRows& rows, double origin, int normal, Results& values, Messages& summary)
{
  const double outer = rows.Between.OuterLength;
  if (!(std::abs(origin) < outer))
  {
    Fail("VirtualOrigin is ", origin, ", but must be nearer to the wall than the outer length, ",
      outer, ".");
  }
  for (auto& [name, value] : values)
  {
    value *= name == "ReTau" || name == "OuterLength" ? 1 - origin / outer : 1;
  }
  for (const Index row : { Index{ 0 }, rows.Between.End - rows.Between.First - 1 })
  {
    if (const int side = rows.Halves.SideOf(row); side >= 0)
    {
      summary.Add("Distances are from ", AxisName(normal), " = ",
        rows.Between.Walls[side]->Position + Inward(side) * origin,
        origin == 0 ? ", the lowest part of that wall. VirtualOrigin moves it." : ".");
    }
  }
}
}

Profiles::Profiles(const FlowGrid& grid, const Snapshot& snapshot, const ProfileOptions& options,
  Messages& summary, Messages& warnings)
  : Options(options)
  , HasHeat(snapshot.Temperature && CanScaleTemperature(grid, summary))
  , Contents(WithHeat(snapshot, this->HasHeat))
  , Walls(grid, snapshot.Velocity, options.Selection, warnings)
  , Variables(this->Contents, this->Walls.Frame(), InWallFrame(this->Walls, grid).Grid(),
      options.DoubleAverage)
  , Products(this->PlanColumns(grid))
  , Sums(this->Walls.Planes(), this->Variables.FieldVariables(), this->Products,
      options.Selection.Method)
  , Counts(this->Walls.Planes())
  , HasSolids(grid.HasMask || grid.Share)
{
  if (snapshot.Rings && (options.DoubleAverage || !options.Selection.Span.empty()))
  {
    Fail(options.DoubleAverage ? "Decomposition must be Plane" : "Span must be empty",
      " for the Geometry Pipe, whose statistics are over whole rings.");
  }
  if (snapshot.Rings)
  {
    summary.Add("A pipe in any mesh has only the mean of its gradient, so the dissipation and the "
                "vorticity are left out.");
  }
  if (options.DoubleAverage && options.Errors)
  {
    this->Steady.emplace(this->Walls.Planes(), this->Variables.FieldVariables(),
      grid.Material.Density ? std::optional(this->Variables.IndexOf(Rho)) : std::nullopt,
      this->Products);
  }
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

std::vector<Moments::Product> Profiles::PlanColumns(const FlowGrid& grid)
{
  std::vector<Moments::Product> products;
  for (const int variable : { U, V, W, P, T })
  {
    if (variable <= W || (variable == P ? this->Contents.Pressure : this->Contents.Temperature))
    {
      products.emplace_back(2, this->Variables.IndexOf(variable));
    }
  }
  if (grid.Material.Density)
  {
    products.push_back({ this->Variables.IndexOf(Rho), this->Variables.IndexOf(U) });
  }
  for (const ProfileColumn& column : ProfileColumns(
         this->Options.StressBudgets, grid.Fluid.RotationRate != Vector3{}, grid.Cylindrical))
  {
    if (const auto needs = this->Variables.Plan(column.Formula))
    {
      this->Columns.push_back(column);
      products.insert(products.end(), needs->begin(), needs->end());
    }
  }
  return products;
}

void Profiles::Add(const FlowGrid& grid, const Snapshot& snapshot)
{
  this->Walls.Add(grid, snapshot.Velocity, snapshot.OnWalls,
    this->HasHeat ? snapshot.Temperature.Values : Field());
  InWallFrame turned(this->Walls, grid);
  const std::vector<Field> fields = turned.Of(this->Variables.FieldsOf(snapshot, grid.Material));
  const auto level = [&](Accumulator& part)
  {
    if (snapshot.Pressure)
    {
      Shift(part, this->Variables.IndexOf(P), -snapshot.Pressure.Level);
    }
  };
  const bool anyMissing = this->Sums.AddSnapshot(turned.Grid(), fields,
    [&](Accumulator& part)
    {
      if (snapshot.Rings)
      {
        snapshot.Rings->Spread(this->Variables.FieldNames(), grid, part);
      }
      level(part);
      for (auto& [variable, history] : this->Histories)
      {
        history.Add(snapshot.Time, part, this->Walls.Planes(),
          this->Variables.StoredVariance(part, variable));
      }
    });
  this->Counts.Add(grid, fields, anyMissing);
  if (this->Steady)
  {
    this->Steady->Add(grid, fields, level);
  }
  if (grid.Completed() > 0)
  {
    this->Snapshots += grid.Weight;
    this->FollowErrors(grid, snapshot.Time.value_or(0), grid.Weight);
  }
}

Box Profiles::Needed(const FlowGrid& grid) const
{
  // The drag of a periodic stream's bodies, and a mean gradient along it, need all stations.
  const Bins& planes = this->Walls.Planes();
  const int stream = this->Walls.Frame().Stream;
  return planes.Kept[stream] && !(grid.Axes[stream].Periodic() && grid.HasMask)
    ? grid.Whole().With(stream, planes.Region.Begin[stream], planes.Region.End[stream])
    : grid.Whole();
}

void Profiles::Keep(const Ledger& ledger)
{
  ledger.Same("StressBudgets", this->Options.StressBudgets);
  ledger.Same("Decomposition", this->Options.DoubleAverage);
  // The error bars are those of the table's own values.
  ledger.Same("VirtualOrigin", this->Options.VirtualOrigin);
  ledger.Same("Units", this->Options.Outer.has_value());
  ledger.Same("LengthScale", this->Options.Outer.value_or(OuterScales()).Length);
  ledger.Same("VelocityScale", this->Options.Outer.value_or(OuterScales()).Velocity);
  const FluidFields& fluid = this->Variables.Fluid();
  for (const auto& [name, field] :
    { std::pair("DensityArray", &fluid.Density), { "ViscosityArray", &fluid.Viscosity },
      { "EddyViscosity", &fluid.EddyViscosity }, { "ModelledEnergy", &fluid.ModelledEnergy } })
  {
    ledger.SameText(name, *field ? field->Name : "None");
  }
  this->Walls.Keep(ledger["Walls"]);
  ledger.Sum("Moments", this->Sums);
  this->Counts.Keep(ledger);
  if (this->Steady)
  {
    this->Steady->Keep(ledger);
  }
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
    this->Errors.Add(
      this->Tabulate(grid, false, premature, premature), this->Snapshots, time, weight);
  }
  catch (const Error&)
  {
    return; // A flow that starts from rest has no wall units yet. Finish reports what lasts.
  }
}

Profile Profiles::MeanOnRows(int variable, const WallRows& rows) const
{
  return rows.OnRows(this->Sums.Means(this->Variables.IndexOf(variable)), this->Sums.Weights());
}

double Profiles::BulkVelocity(const WallRows& rows) const
{
  const Gap& gap = rows.Between;
  const Planes planes = this->Variables.Over(this->Sums, nullptr, rows);
  const Profile weights = this->Sums.Weights();
  const Profile volumes = rows.Lengths(weights);
  const auto total = [&](const Moments::Product& factors)
  { return Integral(rows.OnRows(planes.MeanProduct(factors), weights), volumes); };
  const int side = gap.Walls[0] ? 0 : 1;
  return gap.Partial ? NotANumber
                     : rows.Shear.Sign[side] *
      (rows.FrictionVelocity * total({ Rho, U }) / total({ Rho }) - gap.Shear[side].Value);
}

Results Profiles::BulkValues(const FlowGrid& grid, const WallRows& rows, Messages& warnings) const
{
  const Gap& gap = rows.Between;
  Results values;
  if (rows.HasUnits && !gap.Partial)
  {
    values.emplace_back("BulkVelocityPlus", this->BulkVelocity(rows) / rows.Shear.Global);
  }
  if (rows.Heat && this->Variables.IsFluidUniform())
  {
    const Profile volumes = rows.Lengths(this->Sums.Weights());
    const Profile speeds =
      this->MeanOnRows(U, rows) - Profile(volumes.size(), gap.Shear[gap.Walls[0] ? 0 : 1].Value);
    const bool isRadial = grid.Cylindrical && this->Walls.Frame().Normal == grid.RadialAxis;
    if (const auto nusselt = NusseltNumber(rows, speeds, this->MeanOnRows(T, rows), volumes,
          grid.Fluid.Diffusivity, isRadial && grid.SurroundsAxis(), isRadial, warnings))
    {
      values.emplace_back("Nusselt", *nusselt);
    }
  }
  return values;
}

void Profiles::DescribeRows(const WallRows& rows, Table& table) const
{
  const Profile distances =
    Apply(rows.Halves.Distances(), [&](double y) { return y - this->Options.VirtualOrigin; });
  table.Columns.push_back({ "Distance", distances });
  if (rows.HasUnits)
  {
    table.Columns.push_back({ "YPlus", 1 / rows.ViscousLength() * distances });
  }
  if (this->HasSolids || this->Options.DoubleAverage)
  {
    table.Columns.push_back({ "FluidFraction", this->Counts.FluidFractions(rows) });
  }
  const Axis& normal = rows.Rows();
  if (const double height = this->HasSolids ? this->Counts.MeanHeight(rows, normal) : 0; height > 0)
  {
    table.Values.emplace_back("MeanHeight", height);
  }
  if ((this->Options.CountsSamples || this->NonFinite() > 0) && !this->Contents.Rings)
  {
    table.Columns.push_back({ "Samples", this->Counts.Samples(rows), 1, true });
  }
}

Table Profiles::Tabulate(
  const FlowGrid& grid, bool all, Messages& summary, Messages& warnings) const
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
    this->DescribeRows(rows, table);
  }
  const double origin = this->Options.VirtualOrigin;
  if (origin != 0 || (table.Find("FluidFraction") && this->HasSolids))
  {
    PlaceOrigin(rows, origin, frame.Normal, table.Values, summary);
  }

  const std::optional<Moments> steady =
    this->Steady ? std::optional(this->Steady->OverPlanes(grid)) : std::nullopt;
  const Planes planes = this->Variables.Over(this->Sums, steady ? &*steady : nullptr, rows);
  std::optional<OuterUnits> outer;
  if (this->Options.Outer)
  {
    outer.emplace(
      *this->Options.Outer, rows, origin, this->BulkVelocity(rows), planes.FoldMean(U), summary);
    outer->Describe(table);
  }
  std::vector<Column> inOuterUnits;
  for (const ProfileColumn& column : this->Columns)
  {
    if (!all && !column.HasError)
    {
      continue;
    }
    const Column inWallUnits{ column.Name, column.Formula(planes) };
    if (rows.HasUnits || NeedsNoShear(column.Name))
    {
      table.Columns.push_back(inWallUnits);
    }
    if (outer && column.Powers)
    {
      inOuterUnits.push_back(outer->Convert(inWallUnits, *column.Powers));
    }
  }
  if (planes.Fluid().Varies() && rows.HasUnits)
  {
    WarnOfUnequalWalls(rows, warnings);
    AddSemiLocal(rows, origin, table);
  }
  table.Columns.insert(table.Columns.end(), inOuterUnits.begin(), inOuterUnits.end());
  return table;
}

void Profiles::ReportFluid(const Table& table, Messages& summary, Messages& warnings) const
{
  const FluidFields& fluid = this->Variables.Fluid();
  if (fluid.Varies())
  {
    summary.Add("Wall units take the wall's density and viscosity.",
      fluid.Density ? " The stresses are weighted by the density, about the Favre means." : "");
  }
  if (!this->Variables.IsFluidUniform())
  {
    summary.Add("The budgets", this->HasHeat ? ", the heat fluxes and Nusselt" : "",
      " assume a constant density and viscosity, and are left out.",
      this->HasHeat ? " Diffusivity is taken as that at the wall." : "");
    if (fluid.Viscosity.Name.empty() && fluid.Viscosity.PerMass)
    {
      warnings.Add("The density '", fluid.Density.Name,
        "' varies, and Viscosity is taken as the kinematic viscosity everywhere. Set FlowSetup's "
        "ViscosityArray; or for a uniform dynamic viscosity, the Density that goes with "
        "Viscosity.");
    }
    if (fluid.Density && this->Contents.IsAverage())
    {
      warnings.Add("'", this->Contents.VelocityName, "' and '", fluid.Density.Name,
        "' are means, which lack the covariances with the density. So the stored means and "
        "stresses are taken to be Favre's. Give WallProfiles the snapshots instead.");
    }
  }
  if (table.Find("TotalHeatFluxPlus") && Exceeds(table, "ModelledStressPlus", ModelledShare))
  {
    warnings.Add("TotalHeatFluxPlus lacks the heat flux of the turbulence model that gives '",
      fluid.EddyViscosity.Name, "'. To leave the heat out, deselect '",
      this->Contents.Temperature.Name, "' in the reader.");
  }
}

void Profiles::LeaveOutUnseen(const FlowGrid& grid, Table& table, Messages& warnings) const
{
  const int span = this->Walls.Frame().Span;
  if (!this->Contents.Unseen[span])
  {
    return;
  }
  const auto exceeds = [&](const char* name, double least)
  { return Exceeds(table, table.Find(name) ? name : OuterUnits::NameOf(name), least); };
  const PlaneLacks lacks =
    FindLacks({ exceeds("uuPlus", LeastVariance) || exceeds("vvPlus", LeastVariance),
      exceeds("WPlus", 0) || exceeds("wwPlus", 0),
      grid.Axes[span].Homogeneous || this->Contents.IsAverage() });
  const Planes planes = this->Variables.Without(lacks);
  for (const ProfileColumn& column : this->Columns)
  {
    for (const std::string& name : { column.Name, OuterUnits::NameOf(column.Name) })
    {
      if (const Column* found = table.Find(name); found && !planes.Plan(column.Formula))
      {
        table.Columns.erase(table.Columns.begin() + (found - table.Columns.data()));
      }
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
  Table table = this->Tabulate(grid, true, summary, warnings);
  this->LeaveOutUnseen(grid, table, warnings);
  this->ReportFluid(table, summary, warnings);
  if (this->Options.DoubleAverage)
  {
    summary.Add("Stresses are about each sample's own mean in time",
      this->Snapshots == 1 && !this->Contents.IsAverage() ? ", and one snapshot is its own mean"
                                                          : "",
      ". The budgets, the vorticity and higher moments need the Decomposition Plane.");
  }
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
