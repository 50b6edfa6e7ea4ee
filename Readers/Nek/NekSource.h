#pragma once

#include "Readers/Nek/NekSeries.h"
#include "Readers/Nek/ResampledGrid.h"

namespace wallflow::nek
{
/// State files hold these numbers.
enum class GridKind
{
  Automatic,
  Cartesian,
  Polar,
  Elements
};

/// A series of field files: a box or a pipe on a grid of its own, or any mesh as its elements.
class Source : public FieldSource
{
public:
  Source(const std::vector<std::string>& paths, GridKind kind, const Index3& resolution);

  StepDescription Describe(Index step) override;
  void Read(Index step, const Box& cells, std::vector<Target>& targets) override;
  std::vector<FileSpans> SpansOf(
    Index step, const Box& cells, const std::vector<ArrayInfo>& arrays) const override;

private:
  /// The last, the middle and the first step, as far as they are sound.
  std::vector<Step> StepsToLookAt() const;
  /// For a step without coordinates, the latest before it, if they are sound and not those of Mesh.
  std::optional<Step> OtherMeshOf(const Step& step) const;
  /// Throws a Misfit.
  void Resample(GridKind kind, const Index3& resolution);
  /// Checks and describes a step, unless it is the present one.
  void Open(Index step);
  void ReadNodes(const Box& nodes, Target& target) const;

  Series Files;
  Step Mesh;
  std::optional<ResampledGrid> Grid;
  std::string WhyElements;

  Index PresentIndex = -1;
  std::optional<Step> Present;
  std::optional<Step> OtherMesh; ///< of the present step
  StepDescription Described;
};
}
