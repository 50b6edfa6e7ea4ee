/**
 * @class vtkSunfluidhReader
 * @brief Reads the snapshots (res), statistics (rst) and slices of Sunfluidh (Y. Fraigneau, LISN).
 *
 * Subdomains are found from any one file and placed by their coordinates. Staggered velocities are
 * centred, and raw moments give the Reynolds stresses. input3d.dat and the grid files, beside the
 * file or in a database's sibling folders, give the faces, viscosity, walls and solids; without
 * them, the ghosts of a snapshot tell what they can. The field data `Read`, `Inferred` and
 * `Assumed` say where each fact came from.
 *
 * @warning A cylindrical run is shown in its own coordinates, whose order is assumed.
 * Cylindrical bodies are not masked.
 */
#pragma once

#include "vtkWallFlowFieldReader.h"

class WALLFLOWREADERS_EXPORT vtkSunfluidhReader : public vtkWallFlowFieldReader
{
public:
  static vtkSunfluidhReader* New();
  vtkTypeMacro(vtkSunfluidhReader, vtkWallFlowFieldReader);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// True for a res, rst or slice file that is not text. A damaged one counts, so that it gets its
  /// error and spoils no series.
  int CanReadFile(const char* path);

  /// On (the default), the other subdomains of each record are read too; off, only the listed
  /// files.
  void SetAllSubdomains(bool all) { this->AssignAndReopen(this->AllSubdomains, all); }
  bool GetAllSubdomains() const { return this->AllSubdomains; }

protected:
  vtkSunfluidhReader() = default;
  ~vtkSunfluidhReader() override = default;

  std::unique_ptr<wallflow::FieldSource> Open(const std::vector<std::string>& paths) override;

private:
  bool AllSubdomains = true;
};
