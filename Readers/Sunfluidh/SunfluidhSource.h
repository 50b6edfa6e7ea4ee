#pragma once

#include "Readers/Sunfluidh/SunfluidhArrays.h"
#include "Readers/Sunfluidh/SunfluidhRun.h"
#include "Readers/Sunfluidh/SunfluidhSeries.h"

namespace wallflow::sunfluidh
{
/// A series of res, rst or slice records. The first sound record is placed in its run, which gives
/// the mesh and the solids. All others are assumed to share them, and that is checked at each step.
class Source : public FieldSource
{
public:
  Source(const std::vector<std::string>& paths, bool allSubdomains);

  StepDescription Describe(Index step) override;
  void Read(Index step, const Box& cells, std::vector<Target>& targets) override;
  std::vector<FileSpans> SpansOf(
    Index step, const Box& cells, const std::vector<ArrayInfo>& arrays) const override;
  void MarkFluid(const Box& cells, unsigned char* fluid) const override
  {
    this->Placed.MarkFluid(cells, fluid);
  }

private:
  std::vector<Header> FirstSoundRecord() const;
  void RequireNoUnlistedSubdomains() const;
  void LoadStep(Index step);
  void CheckMoments(Messages& assumed) const;
  void DropFillersOnWalls(const Recipe& recipe, const BlockRequest& request) const;

  bool AllSubdomains;
  Series Files;
  Run Placed;
  std::vector<Recipe> Recipes;

  Index LoadedStep = -1;
  std::vector<Header> Headers; ///< of LoadedStep, in the order of the mesh's blocks
};
}
