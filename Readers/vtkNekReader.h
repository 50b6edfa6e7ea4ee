/**
 * @class vtkNekReader
 * @brief Reads the field files of Nek5000, nekRS and Neko, and evaluates their polynomials exactly.
 *
 * A box of elements becomes a rectilinear grid, and a pipe a polar one. Samples are equally spaced
 * along periodic axes, and at Gauss's points of each element along the others. The velocity at the
 * mesh's ends tells the walls and periods. Any other mesh comes as hexahedra between its nodes.
 *
 * @warning The automatic resolution is measured on the first, middle and last step, so it depends
 * on which steps are opened. Each rank reads the whole mesh when the series is opened.
 */
#pragma once

#include "vtkWallFlowFieldReader.h"

#include <array>

class WALLFLOWREADERS_EXPORT vtkNekReader : public vtkWallFlowFieldReader
{
public:
  static vtkNekReader* New();
  vtkTypeMacro(vtkNekReader, vtkWallFlowFieldReader);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// True for a .nek5000 index, and for NAME.fDIGITS that starts with #std.
  int CanReadFile(const char* path);

  enum Grids
  {
    AUTOMATIC,
    CARTESIAN,
    POLAR,
    ELEMENTS
  };
  /// AUTOMATIC (the default) takes the first of the others that fits the mesh.
  void SetGrid(int grid) { this->AssignAndReopen(this->Grid, grid); }
  int GetGrid() const { return this->Grid; }
  /// The samples along the grid's three axes. 0 (the default) is automatic.
  void SetResolution(int first, int second, int third)
  {
    this->AssignAndReopen(this->Resolution, { first, second, third });
  }
  const int* GetResolution() const VTK_SIZEHINT(3) { return this->Resolution.data(); }

protected:
  vtkNekReader() = default;
  ~vtkNekReader() override = default;

  int FillOutputPortInformation(int port, vtkInformation* information) override;
  std::unique_ptr<wallflow::FieldSource> Open(const std::vector<std::string>& paths) override;

private:
  int Grid = AUTOMATIC;
  std::array<int, 3> Resolution{};
};
