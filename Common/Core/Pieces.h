#pragma once

#include "Common/Core/Communicator.h"

#include <functional>

namespace wallflow
{
/// How a grid's samples are spread over the ranks.
struct Pieces
{
  std::vector<Box> Held;  ///< what each rank has in memory; these may overlap
  std::vector<Box> Owned; ///< what each rank answers for in sums; these cover the grid once
  /// The boxes are parts of a grid that does not fit in memory. They cover it only over several
  /// rounds, and each holds the halo of what it owns.
  bool AreParts = false;
};

/// Gives every sample of `whole` to one of the ranks that hold it other than as a ghost. Pieces of
/// point data share a plane, which goes to the upper one. Throws if the pieces do not fit together.
std::vector<Box> AssignOwners(const std::vector<Box>& real, const Box& whole);

/// Copies the samples of `part` between two arrays, each laid out over its own box.
void CopyBox(const Box& part, std::size_t tupleBytes, const char* source, const Box& sourceBox,
  char* target, const Box& targetBox);

/// Fetches boxes of a distributed array from their owners. wanted(rank) lists the boxes that a
/// rank asks for, and must give the same answer on every rank. Collective.
std::vector<Bytes> FetchBoxes(Communicator& ranks, const Pieces& pieces, const void* held,
  std::size_t tupleBytes, const std::function<std::vector<Box>(int)>& wanted);
}
