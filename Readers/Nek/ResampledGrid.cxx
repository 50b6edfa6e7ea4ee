#include "Readers/Nek/ResampledGrid.h"

#include "Common/Core/Positions.h"
#include "Readers/Nek/GridLines.h"

#include <cmath>
#include <iomanip>
#include <utility>

namespace wallflow::nek
{
namespace
{
/// Error that matters: of a variance, by the sampling.
constexpr double MostVarianceError = 5e-3;
/// Judgement: what one axis may add, leaving room for another, and for planes and steps not seen.
constexpr double AimedVarianceError = 1.5e-3;
// Judgements.
constexpr Index MostSamplesForNode = 10; ///< along an axis, where the resolution is automatic
constexpr Index LinesToFindEnds = 12;
constexpr Index LinesToFollowWalls = 3;
constexpr Index MostPointsInSection = 50000000; ///< each rank keeps 32 bytes for each

std::string Percent(double share)
{
  return Concat(std::setprecision(2), 100 * share, " %");
}

std::string NameOf(const Layout& mesh, int axis)
{
  return axis == mesh.Radial ? "r" : axis == mesh.Azimuthal ? "the angle" : Concat(AxisName(axis));
}
}

ResampledGrid::ResampledGrid(
  std::unique_ptr<Layout> layout, const std::vector<Step>& steps, const Index3& resolution)
  : Mesh(std::move(layout))
  , Given(resolution)
{
  const Layout& mesh = *this->Mesh;
  for (int axis = 0; axis < 3; ++axis)
  {
    this->FindEnds(axis, steps);
    const std::vector<double>& edges = mesh.Edges[axis];
    Axis& along = this->Flow.Axes[axis];
    if (mesh.IsFlat(axis))
    {
      along.Centres = { 0 };
    }
    else if (along.Period > 0)
    {
      along = PeriodicAxis(
        edges, resolution[axis] > 0 ? resolution[axis] : mesh.Nodes * EqualElements(edges));
      along.Homogeneous = true;
    }
    else
    {
      along = BoundedAxis(edges, mesh.Nodes, resolution[axis], axis == mesh.Radial);
    }
  }
  this->ChooseWallNormal();
  GridPositions positions;
  for (int axis = 0; axis < 3; ++axis)
  {
    if (this->Flow.Axes[axis].Period > 0)
    {
      this->Resolve(axis, steps);
    }
    positions[axis] = this->Flow.Axes[axis].Centres;
  }
  if (mesh.Radial >= 0)
  {
    if (Length(positions[mesh.Radial]) * Length(positions[mesh.Azimuthal]) > MostPointsInSection)
    {
      Fail("A polar grid has at most ", MostPointsInSection,
        " samples in its cross-section. Set a lower Resolution.");
    }
    this->Flow.Cylindrical = true;
    this->Flow.RadialAxis = mesh.Radial;
    this->Flow.AzimuthalAxis = mesh.Azimuthal;
  }
  this->Located = mesh.Locate(positions);
}

void ResampledGrid::FindEnds(int axis, const std::vector<Step>& steps)
{
  const Layout& mesh = *this->Mesh;
  const std::array<double, 2> places{ mesh.Edges[axis].front(), mesh.Edges[axis].back() };
  if (axis == mesh.Azimuthal || mesh.IsFlat(axis))
  {
    this->Flow.SetPeriod(axis, places[1] - places[0]);
    return;
  }
  const EndProbe probe(mesh, axis, LinesToFindEnds);
  std::optional<Ends> ends;
  for (auto step = steps.begin(); step != steps.end() && !ends; ++step)
  {
    ends = probe.Look(*step);
  }
  if (!ends)
  {
    this->Origins.Inferred.Add("No velocity shows walls or periods. Set them in FlowSetup.");
    return;
  }
  if (ends->Repeats && axis != mesh.Radial)
  {
    this->Flow.SetPeriod(axis, places[1] - places[0]);
    this->Origins.Inferred.Add("Periodic in ", AxisName(axis), ", over ", std::setprecision(7),
      places[1] - places[0], ": the velocity is the same at both ends");
  }
  for (int side = 0; side < 2; ++side)
  {
    if (ends->IsWall[side])
    {
      this->Flow.Boundaries.Ends[axis][side] = { true, places[side], ends->Velocities[side] };
      this->Origins.Inferred.Add("A wall at ", NameOf(mesh, axis), " = ", std::setprecision(7),
        places[side], ": the velocity is uniform there");
    }
  }
  if (this->Flow.Boundaries.HasWall(axis))
  {
    this->Walls[axis].emplace(mesh, axis, LinesToFollowWalls);
  }
}

void ResampledGrid::ChooseWallNormal()
{
  // In a duct, the narrower gap; y where they are equal.
  int& normal = this->Flow.Boundaries.WallNormal;
  for (const int axis : { 1, 2, 0 })
  {
    if (this->Flow.Boundaries.HasWall(axis) &&
      (normal < 0 || axis == this->Mesh->Radial ||
        (normal != this->Mesh->Radial &&
          this->Flow.Axes[axis].Extent() <
            (1 - NegligibleShareOfCell) * this->Flow.Axes[normal].Extent())))
    {
      normal = axis;
    }
  }
}

int ResampledGrid::PlanesFor(int axis) const
{
  const int normal =
    this->Mesh->Radial >= 0 ? this->Mesh->Radial : this->Flow.Boundaries.WallNormal;
  const int next = (axis + 1) % 3;
  const bool isBounded = this->Flow.Axes[next].Period == 0 && !this->Mesh->IsFlat(next);
  return normal >= 0 ? normal : isBounded ? next : ThirdAxis(axis, next);
}

void ResampledGrid::Resolve(int axis, const std::vector<Step>& steps)
{
  const Layout& mesh = *this->Mesh;
  const auto make = [&](std::optional<VarianceProbe>& probe, VarianceProbe::Effort effort)
  { probe.emplace(mesh, this->Flow.Axes, axis, this->PlanesFor(axis), effort); };
  std::optional<VarianceProbe>& survey = this->Surveys[axis];
  make(survey, VarianceProbe::Effort::Survey);
  const auto falls = [&](const Step& step) { return survey->Error(step) > AimedVarianceError; };
  const Index elements = EqualElements(mesh.Edges[axis]);
  for (Index each = mesh.Nodes; this->Given[axis] == 0 && each < MostSamplesForNode * mesh.Nodes &&
       std::any_of(steps.begin(), steps.end(), falls);)
  {
    each += std::max<Index>(1, each / 4);
    this->Flow.Axes[axis] = PeriodicAxis(mesh.Edges[axis], each * elements);
    this->Flow.Axes[axis].Homogeneous = true;
    make(survey, VarianceProbe::Effort::Survey);
  }
  make(this->Glances[axis], VarianceProbe::Effort::Glance);
}

void ResampledGrid::Describe(const Step& step, StepDescription& described) const
{
  described.Flow = this->Flow;
  described.Origins.Append(this->Origins);
  const Layout& mesh = *this->Mesh;
  if (mesh.Radial < 0)
  {
    described.Summary.Add("Grid = Cartesian, in a box of ", mesh.ElementsAlong(0), " x ",
      mesh.ElementsAlong(1), " x ", mesh.ElementsAlong(2), " elements");
  }
  else
  {
    described.Summary.Add("Grid = Polar, about the line along ",
      AxisName(ThirdAxis(mesh.Radial, mesh.Azimuthal)), " through (", std::setprecision(7),
      mesh.Centre[0], ", ", mesh.Centre[1], ", ", mesh.Centre[2], ")");
  }
  described.Summary.Append(this->Origins.Inferred);
  this->DescribeWalls(step, described.Flow.Boundaries);
  this->CheckVariances(step, described);
}

void ResampledGrid::DescribeWalls(const Step& step, FlowBoundaries& boundaries) const
{
  const auto walled = std::count_if(this->Walls.begin(), this->Walls.end(),
    [](const std::optional<EndProbe>& probe) { return probe.has_value(); });
  for (int axis = 0; axis < 3; ++axis)
  {
    if (!this->Walls[axis])
    {
      continue;
    }
    const Ends ends = this->Walls[axis]->Look(step).value_or(Ends());
    std::array<DomainEnd, 2>& walls = boundaries.Ends[axis];
    for (int side = 0; side < 2; ++side)
    {
      walls[side].Velocity = walls[side].IsWall ? ends.Velocities[side] : Vector3{};
    }
    // An end that is no wall takes the other's temperature.
    const auto& lower = ends.Temperatures[walls[0].IsWall ? 0 : 1];
    const auto& upper = ends.Temperatures[walls[1].IsWall ? 1 : 0];
    if (walled == 1 && lower && upper)
    {
      boundaries.WallTemperatures = { *lower, *upper };
    }
  }
}

void ResampledGrid::CheckVariances(const Step& step, StepDescription& described) const
{
  const auto errors = [&](const std::array<std::optional<VarianceProbe>, 3>& probes)
  {
    Vector3 found{};
    for (int axis = 0; axis < 3; ++axis)
    {
      found[axis] = probes[axis] ? probes[axis]->Error(step) : 0;
    }
    return found;
  };
  const auto sum = [](const Vector3& parts) { return parts[0] + parts[1] + parts[2]; };
  // A glance's few lines overstate the error of a plane.
  const Vector3 found =
    sum(errors(this->Glances)) > MostVarianceError ? errors(this->Surveys) : Vector3{};
  if (sum(found) <= MostVarianceError)
  {
    return;
  }
  std::vector<std::string> counts;
  bool chosen = false;
  for (int axis = 0; axis < 3; ++axis)
  {
    const double factor = std::sqrt(std::max(1.0, found[axis] / AimedVarianceError));
    const Index count = this->Flow.Axes[axis].Count();
    const Index elements = this->Surveys[axis] ? EqualElements(this->Mesh->Edges[axis]) : 1;
    const double each = factor * static_cast<double>(count) / static_cast<double>(elements);
    counts.push_back(Concat(factor > 1 ? std::llround(std::ceil(each)) * elements : count));
    chosen = chosen || (factor > 1 && this->Given[axis] > 0);
  }
  (chosen ? described.Summary : described.Warnings)
    .Add(chosen ? "" : described.Path + " is rougher than the steps that set the grid. ",
      "The samples are too few for the variances, which are off by up to ", Percent(sum(found)),
      ". Set Resolution to ", Join(counts, " "), ".");
}
}
