#pragma once

#include "Common/Core/Communicator.h"

#include <vtkAbstractArray.h>
#include <vtkSmartPointer.h>

#include <array>
#include <string>
#include <vector>

class vtkDataObject;
class vtkInformation;
class vtkTable;

namespace wallflow
{
using ArrayList = std::vector<vtkSmartPointer<vtkAbstractArray>>;

/**
 * All that a stage gives, from all ranks and blocks, as plain lists of arrays.
 *
 * The pieces of a structured grid are put in their places. Those of any other data follow each
 * other, without their ghosts, and keep the arrays that all have.
 */
struct Collection
{
  enum Part
  {
    Values, ///< the field data
    Points, ///< or a table's rows
    Cells,
    PointPlaces, ///< one array of x, y and z, unless there are Lines
    CellPlaces,
    Lines, ///< the three axes of a rectilinear grid or an image
    PartCount
  };
  enum Detail
  {
    OnlyValues,
    WithArrays,
    OnlyPlaces,
    Everything
  };

  /// Only rank 0 gets it, unless it goes `toAll`. It may share its arrays with the data.
  /// Collective.
  static Collection Of(vtkDataObject* data, Detail detail, Communicator& ranks, bool toAll);

  /// As field data, which every serialisation keeps. Each name starts with its Part's digit.
  void Store(vtkTable* table) const;
  static Collection Stored(vtkTable* table);

  std::array<ArrayList, PartCount> Parts;
  Box Lattice; ///< the points of a structured grid; else empty
  bool IsTable = false;
  bool HasSamples = false;
  Index Block = 0; ///< the place of a piece in composite data
};

/// An array of the same kind and name, whose values are 0.
vtkSmartPointer<vtkAbstractArray> NewLike(vtkAbstractArray* array, Index tuples);
/// Copies the tuples of `part` between two arrays, each laid out over its own box.
void CopyTuples(const Box& part, vtkAbstractArray* source, const Box& sourceBox,
  vtkAbstractArray* target, const Box& targetBox);

/// Makes an input's request that for one rank's piece of the whole.
void AskForPiece(vtkInformation* input, const Communicator& ranks);
}
