#pragma once

#include "Filters/Derivatives/Fourier.h"
#include "Filters/Walls/WallReference.h"

namespace wallflow
{
/**
 * A snapshot with the components in which a wall reference wants its statistics.
 *
 * On a body-fitted grid those are copies in the frame of the wall at the Station, in which the grid
 * gives the gradient too. Without a Station, each half of each line across the gap has the frame of
 * its own wall, and there is no gradient. Any other grid's components are the wall's already.
 */
class InWallFrame
{
public:
  InWallFrame(const WallReference& walls, const FlowGrid& grid);

  const FlowGrid& Grid() const { return this->Turned ? *this->Turned : this->Stored; }
  /// Valid as long as this is.
  Field Of(const Field& field);
  std::vector<Field> Of(std::vector<Field> fields);

private:
  const FlowGrid& Stored;
  std::optional<FlowGrid> Turned;
  std::vector<Turn> Backs; ///< for each sample of the section
  std::vector<Scratch<char>> Copies;
};
}
