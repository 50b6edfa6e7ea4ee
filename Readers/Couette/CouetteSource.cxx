#include "Readers/Couette/CouetteSource.h"

#include "Common/Core/Axis.h"
#include "Readers/Couette/VelShapeSearch.h"

#include "Common/Core/Positions.h"
#include "Readers/IO/StepTimes.h"

#include <cmath>
#include <set>

namespace wallflow
{
namespace
{
// Judgements.
constexpr int MostLayoutsTried = 3;
constexpr double DoublingError = 0.02; ///< in log2, so 1.4 %: Re and vis are typed with few digits
// The wall cells of two files differ if their ratio is so many of its errors, and a negligible
// share of a cell, from 1. The weight of the fluxes is taken to have at least some error.
constexpr double ClearOfError = 5;
constexpr double LeastWeightError = 0.01;

/// Throws if the header is missing or damaged.
std::optional<double> HeaderTime(const CouettePaths& paths)
{
  CouetteParameters parameters;
  parameters.Add(TextFile::Read(paths.Header));
  const auto* time = parameters.Find("time");
  return time ? std::optional<double>(time->Value) : std::nullopt;
}

/// From vis, or else from Re; 0 if neither is given.
double FindViscosity(
  const CouetteParameters& parameters, const FlowDescription& flow, Provenance& origins)
{
  const auto* viscosity = parameters.Find("vis");
  const auto* reynolds = parameters.Find("Re");
  // Velocities are in units of the wall speed, unless no wall moves at 1.
  const double lower = flow.Boundaries.Ends[2][0].Velocity[0];
  const double upper = flow.Boundaries.Ends[2][1].Velocity[0];
  const bool inUnits = std::abs(lower) == 1 || std::abs(upper) == 1 || lower == upper;
  const double speed = inUnits ? 1 : std::abs(upper - lower) / 2;
  const double halfGap = (flow.Axes[2].Faces.back() - flow.Axes[2].Faces.front()) / 2;
  const double implied = reynolds ? speed * halfGap / reynolds->Value : 0;
  if (!viscosity || (viscosity->Value == 0 && reynolds))
  {
    if (reynolds)
    {
      origins.Assumed.Add("The viscosity is ", implied, ": Re = ", reynolds->Value, " from ",
        FileNameOf(reynolds->Origin), " is taken to be based on the half gap, ", halfGap,
        ", and the wall speed, ", speed, ". If it is not, set Viscosity in FlowSetup.");
    }
    return implied;
  }
  origins.Read.Add("vis = ", viscosity->Value, " from ", FileNameOf(viscosity->Origin));
  if (!viscosity->Doubt.empty())
  {
    origins.Assumed.Add(viscosity->Doubt, " If that is not the viscosity, set it in FlowSetup.");
  }
  // The whole gap or the walls' difference in speed would double Re.
  const double doublings = std::log2(viscosity->Value / implied);
  if (reynolds && reynolds->Origin != viscosity->Origin &&
    !(std::abs(doublings - std::clamp(std::round(doublings), -1.0, 2.0)) < DoublingError))
  {
    origins.Assumed.Add("The viscosity is ", viscosity->Value, " from ",
      FileNameOf(viscosity->Origin), ", although ", FileNameOf(reynolds->Origin),
      " has Re = ", reynolds->Value,
      ". If that file is the right one, set Viscosity in FlowSetup.");
  }
  return viscosity->Value;
}
}

CouetteSource::CouetteSource(const std::vector<std::string>& paths, CouetteOverrides overrides)
  : Overrides(std::move(overrides))
{
  for (int axis = 0; axis < 3; ++axis)
  {
    if (this->Overrides.CellCounts[axis] < 0 || this->Overrides.CellCounts[axis] > MostCellsPerAxis)
    {
      Fail("CellCounts must be from 1 to ", MostCellsPerAxis, ", or 0 for automatic; it has ",
        this->Overrides.CellCounts[axis], ".");
    }
    if (!(this->Overrides.Lengths[axis] >= 0 && this->Overrides.Lengths[axis] < AbsurdSize))
    {
      Fail("Lengths must be positive, or 0 for automatic; it has ", this->Overrides.Lengths[axis],
        ".");
    }
  }
  this->OrderInTime(paths);
  this->InferLayout();
  for (int axis = 0; axis < 3; ++axis)
  {
    this->GridLines[axis] = this->SeriesLayout.Faces[axis];
    this->Centres[axis] = Midpoints(this->SeriesLayout.Faces[axis]);
  }
  this->Arrays = { { "Velocity", 3 }, { "Cp", 1 } };
  if (this->SeriesLayout.Slots.Temperature >= 0)
  {
    this->Arrays.push_back({ "Temperature", 1 });
  }
  this->Arrays.push_back({ "MassFlux", 3, Precision::Double, false });
  this->Arrays.push_back({ "Unnamed", 1, Precision::Double, false });
}

void CouetteSource::OrderInTime(const std::vector<std::string>& paths)
{
  std::vector<CouettePaths> sets;
  std::vector<std::optional<double>> times;
  std::map<double, double> timeOfStep;
  std::set<std::string> seen;
  for (const std::string& path : paths)
  {
    const CouettePaths set(path);
    if (seen.insert(set.Vel).second)
    {
      sets.push_back(set);
      times.push_back(IfSound([&] { return HeaderTime(set); }).value_or(std::nullopt));
      if (set.Step && times.back())
      {
        timeOfStep[*set.Step] = *times.back();
      }
    }
  }

  // Each way of telling the time is tried until one gives every data set a time of its own.
  std::map<double, std::size_t> order;
  for (int way = 0; way < 3 && order.size() < sets.size(); ++way)
  {
    order.clear();
    this->TimeOrigins = {};
    for (std::size_t n = 0; n < sets.size(); ++n)
    {
      if (way == 0 && times[n])
      {
        order[*times[n]] = n;
        this->TimeOrigins.Read.Add("time from the header");
      }
      else if (way == 0 && sets[n].Step && timeOfStep.size() > 1)
      {
        const double time = InterpolateTime(timeOfStep, *sets[n].Step);
        order[std::isfinite(time) ? time : 0] = n;
        this->TimeOrigins.Assumed.Add("The time of ", FileNameOf(sets[n].Vel), " is ", time,
          ", in line with the other steps; no header gives it.");
      }
      else if (way == 2 || (way == 1 && sets[n].Step))
      {
        order[way == 1 ? *sets[n].Step : static_cast<double>(n)] = n;
        (sets.size() > 1 ? this->TimeOrigins.Assumed : this->TimeOrigins.Inferred)
          .Add("The time is the ", way == 1 ? "number in the file's name" : "place in the list",
            "; the headers do not give each file a time of its own.");
      }
    }
  }
  for (const auto& [time, n] : order)
  {
    this->Times.push_back(time);
    this->Steps.push_back(sets[n]);
  }
}

CouetteParameters CouetteSource::ParametersOf(const CouettePaths& paths) const
{
  CouetteParameters parameters;
  for (int axis = 0; axis < 3; ++axis)
  {
    if (this->Overrides.CellCounts[axis] > 0)
    {
      parameters.Set(
        CountLabels[axis], { static_cast<double>(this->Overrides.CellCounts[axis]), "CellCounts" });
    }
    if (this->Overrides.Lengths[axis] > 0)
    {
      parameters.Set(LengthLabels[axis], { this->Overrides.Lengths[axis], "Lengths" });
    }
  }
  for (const std::string& path : { paths.Header, Beside(paths.Vel, "input.dat") })
  {
    if (IsRegularFile(path))
    {
      parameters.Add(TextFile::Read(path));
    }
  }
  return parameters;
}

CouetteSource::Layout CouetteSource::InferLayoutOf(const CouettePaths& paths) const
{
  const InputFile file(paths.Vel);
  Layout layout;
  layout.Path = paths.Vel;
  layout.Parameters = this->ParametersOf(paths);
  layout.Shape = FindShape(file, layout.Parameters, layout.Origins);
  RequirePlausibleValues(file);
  if (this->Overrides.PressureSlot < 0 || this->Overrides.PressureSlot > layout.Shape.Slots)
  {
    Fail("PressureSlot is ", this->Overrides.PressureSlot, ", but ", paths.Vel, " has slots 1 to ",
      layout.Shape.Slots, ".");
  }
  VelSampler sampler(file, layout.Shape);
  layout.Flux = FindFluxes(sampler);
  if (!layout.Flux)
  {
    sampler.Widen();
    layout.Flux = FindFluxes(sampler);
  }
  layout.Slots = PlaceVelocity(sampler, layout.Flux, layout.Origins);
  const Index3& cells = layout.Shape.Cells;
  const MeshProportions mesh =
    FindProportions(sampler, layout.Flux, layout.Slots, StatedXOverY(layout.Parameters, cells));
  const std::string& zFacesFile = this->Overrides.ZFacesFile;
  layout.Faces = FindFaces(cells, mesh, layout.Parameters, zFacesFile, paths.Vel, layout.Origins);
  PlaceScalars(sampler, layout.Faces, this->Overrides.PressureSlot, layout.Slots, layout.Origins);
  if (zFacesFile.empty() && !mesh.Heights.empty())
  {
    JudgeZFaces(sampler, mesh, layout.Slots, layout.Faces, layout.Origins);
  }
  return layout;
}

void CouetteSource::InferLayout()
{
  // A run may start laminar, which tells nothing, and any file may be damaged.
  const Index count = Length(this->Steps);
  std::vector<Index> order{ 0, count - 1, count / 2 };
  for (Index step = 0; step < count; ++step)
  {
    order.push_back(step);
  }
  std::set<Index> tried;
  std::string firstFailure;
  int inferred = 0;
  for (const Index step : order)
  {
    if (!tried.insert(step).second)
    {
      continue;
    }
    try
    {
      Layout layout = this->InferLayoutOf(this->Steps[step]);
      const auto doubts = [](const Layout& of) { return of.Origins.Assumed.Lines().size(); };
      if (inferred++ == 0 ||
        (layout.Shape == this->SeriesLayout.Shape && doubts(layout) < doubts(this->SeriesLayout)))
      {
        this->SeriesLayout = std::move(layout);
      }
    }
    catch (const Error& error)
    {
      firstFailure = firstFailure.empty() ? error.what() : firstFailure;
    }
    if (inferred == MostLayoutsTried ||
      (inferred > 0 && this->SeriesLayout.Origins.Assumed.Empty()))
    {
      return;
    }
  }
  if (inferred == 0)
  {
    throw Error(firstFailure);
  }
}

void CouetteSource::RequireSameMesh(
  VelSampler& sampler, const CouetteParameters& parameters, const std::string& path) const
{
  const Layout& common = this->SeriesLayout;
  for (int axis = 0; axis < 3; ++axis)
  {
    for (const auto& [label, expected] :
      { std::pair(CountLabels[axis], static_cast<double>(common.Shape.Cells[axis])),
        std::pair(LengthLabels[axis], common.Parameters.Value(LengthLabels[axis])) })
    {
      const auto* stated = parameters.Find(label);
      if (stated && expected > 0 &&
        std::abs(stated->Value - expected) > RoundingOf(expected, Precision::Single))
      {
        Fail(stated->Origin, ": expected ", label, " = ", expected, " as for ", common.Path,
          ", found ", stated->Value, ". A series has one grid.");
      }
    }
  }
  if (!common.Flux || path == common.Path)
  {
    return;
  }
  const InputFile referenceFile(common.Path);
  VelSampler reference(referenceFile, common.Shape);
  // The wall cell's height shows in the divergence of the fluxes, or in their weight.
  const auto wallCell = [&](VelSampler& of)
  {
    const CellAspect fit = FluxBalance(of, *common.Flux, 0).Fit(0);
    const auto [weight, error] = FluxWeight(of, common.Slots, 0);
    return std::array{ std::pair(fit.ZOverX, fit.Error),
      std::pair(weight, error + LeastWeightError) };
  };
  const auto expected = wallCell(reference);
  const auto found = wallCell(sampler);
  for (const int n : { 0, 1 })
  {
    const double ratio = found[n].first / expected[n].first;
    if (expected[n].first > 0 && ratio > 0 &&
      std::abs(ratio - 1) >
        NegligibleShareOfCell + ClearOfError * (expected[n].second + found[n].second))
    {
      Fail(path, ": by its fluxes, its wall cells are ", ratio, " times as high as those of ",
        common.Path, ". A series has one grid.");
    }
  }
}

StepDescription CouetteSource::Describe(Index step)
{
  const Layout& common = this->SeriesLayout;
  const InputFile file(this->Steps[step].Vel);
  const CouetteParameters parameters = this->ParametersOf(this->Steps[step]);
  RequireSize(file, common.Shape, "the other files of the series");
  RequirePlausibleValues(file);
  VelSampler sampler(file, common.Shape);
  this->RequireSameMesh(sampler, parameters, file.Path());

  StepDescription described{ {}, common.Origins, {}, file.Path() };
  Provenance& origins = described.Origins;
  origins.Append(this->TimeOrigins);
  FlowDescription& flow = described.Flow;
  for (int axis = 0; axis < 3; ++axis)
  {
    flow.Axes[axis].Faces = common.Faces[axis];
  }
  flow.Boundaries.Streamwise = 0;
  flow.Boundaries.WallNormal = 2;
  for (const int index : { 0, 1 })
  {
    flow.SetPeriod(index, common.Faces[index].back());
    flow.SetWall(
      2, index, FindWallVelocity(sampler, common.Slots, common.Faces[2], index, origins));
  }
  const bool stated = parameters.Find("vis") || parameters.Find("Re");
  flow.Fluid.Viscosity = FindViscosity(stated ? parameters : common.Parameters, flow, origins);
  described.Extras.Numbers["PressureSlot"] = { common.Slots.Pressure + 1.0 };
  return described;
}

std::array<StoredField, 3> CouetteSource::FieldsOf(const std::string& array) const
{
  const VelSlots& all = this->SeriesLayout.Slots;
  const std::map<std::string, std::array<int, 3>> slotsOf{ { "Velocity", all.Velocity },
    { "MassFlux", all.Flux }, { "Cp", { all.Pressure } }, { "Temperature", { all.Temperature } },
    { "Unnamed", { all.Unnamed } } };
  const auto field = [&](int c)
  { return StoredField{ this->SeriesLayout.Shape.SlotOffset(slotsOf.at(array)[c]) }; };
  return { field(0), field(1), field(2) };
}

std::vector<FileSpans> CouetteSource::SpansOf(
  Index step, const Box& cells, const std::vector<ArrayInfo>& arrays) const
{
  const VelShape& shape = this->SeriesLayout.Shape;
  FileSpans file{ this->Steps[step].Vel, {} };
  for (const ArrayInfo& array : arrays)
  {
    for (int c = 0; c < array.Components; ++c)
    {
      file.Add(this->FieldsOf(array.Name)[c].Offset, shape.Stored(), cells, sizeof(double));
    }
  }
  return { file };
}

void CouetteSource::Read(Index step, const Box& cells, std::vector<Target>& targets)
{
  const InputFile file(this->Steps[step].Vel);
  const std::vector<Box> tiles = Tiles(cells, ReadingTiles(sizeof(double)));
  ReadParts(Length(tiles), cells.Count(), targets,
    [&](Index tile, const Target& target, RowBuffers& buffers)
    {
      const TileRequest request{ this->SeriesLayout.Shape.Stored(), tiles[tile], cells,
        target.Values, !HostIsLittleEndian, target.Name == "Cp" ? 2.0 : 1.0 };
      return ReadTile(file, this->FieldsOf(target.Name), request, buffers);
    });
}
}
