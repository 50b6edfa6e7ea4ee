#pragma once

#include "Readers/Nek/EndProbe.h"
#include "Readers/Nek/VarianceProbe.h"

namespace wallflow::nek
{
/// Judgement: the most samples along an axis.
constexpr Index MostSamples = 100000;

/// The grid on which a series is evaluated. Its walls, periods and resolution come from a few
/// steps.
class ResampledGrid
{
public:
  /// `steps` come in the order of trust. A `resolution` of 0 is automatic. Throws a Misfit if the
  /// mesh has a gap.
  ResampledGrid(
    std::unique_ptr<Layout> layout, const std::vector<Step>& steps, const Index3& resolution);

  const Axis& AxisAlong(int axis) const { return this->Flow.Axes[axis]; }
  std::optional<Vector3> AxisOrigin() const
  {
    return this->Flow.Cylindrical ? std::optional(this->Mesh->Centre) : std::nullopt;
  }
  const Sampler& Points() const { return *this->Located; }
  /// Adds the step's own wall velocities, and checks its variances. It starts no parallel loop.
  void Describe(const Step& step, StepDescription& described) const;

private:
  void FindEnds(int axis, const std::vector<Step>& steps);
  void ChooseWallNormal();
  /// The axis across which a periodic one's variances are measured.
  int PlanesFor(int axis) const;
  void Resolve(int axis, const std::vector<Step>& steps);
  void DescribeWalls(const Step& step, FlowBoundaries& boundaries) const;
  void CheckVariances(const Step& step, StepDescription& described) const;

  std::unique_ptr<Layout> Mesh;
  Index3 Given;
  FlowDescription Flow;
  Provenance Origins;
  std::unique_ptr<Sampler> Located;
  std::array<std::optional<EndProbe>, 3> Walls;
  std::array<std::optional<VarianceProbe>, 3> Glances;
  std::array<std::optional<VarianceProbe>, 3> Surveys;
};
}
