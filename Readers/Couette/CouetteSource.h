#pragma once

#include "Readers/Couette/CouettePaths.h"
#include "Readers/Couette/VelMesh.h"
#include "Readers/IO/TileReading.h"

namespace wallflow
{
/// Settings that beat the files. 0 or empty means automatic.
struct CouetteOverrides
{
  Index3 CellCounts{ 0, 0, 0 };
  Vector3 Lengths{ 0, 0, 0 };
  int PressureSlot = 0;
  std::string ZFacesFile;
};

/// A series of Couette data sets. Its shape, slots and mesh are inferred once, from the data set
/// that leaves the fewest doubts among a few. All are assumed to share them, and each step is
/// checked.
class CouetteSource : public FieldSource
{
public:
  CouetteSource(const std::vector<std::string>& paths, CouetteOverrides overrides);

  StepDescription Describe(Index step) override;
  void Read(Index step, const Box& cells, std::vector<Target>& targets) override;
  std::vector<FileSpans> SpansOf(
    Index step, const Box& cells, const std::vector<ArrayInfo>& arrays) const override;

private:
  struct Layout
  {
    std::string Path; ///< the file that it was inferred from
    CouetteParameters Parameters;
    VelShape Shape;
    std::optional<FluxConvention> Flux;
    AxisFaces Faces;
    VelSlots Slots;
    Provenance Origins;
  };

  std::array<StoredField, 3> FieldsOf(const std::string& array) const;
  void OrderInTime(const std::vector<std::string>& paths);
  void InferLayout();
  Layout InferLayoutOf(const CouettePaths& paths) const;
  CouetteParameters ParametersOf(const CouettePaths& paths) const;
  void RequireSameMesh(
    VelSampler& sampler, const CouetteParameters& parameters, const std::string& path) const;

  CouetteOverrides Overrides;
  std::vector<CouettePaths> Steps;
  Provenance TimeOrigins;
  Layout SeriesLayout;
};
}
