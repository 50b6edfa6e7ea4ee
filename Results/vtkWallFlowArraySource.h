/**
 * @class vtkWallFlowArraySource
 * @brief The source behind wallflow.grid: a rectilinear grid that a script has made.
 *
 * Every rank holds the whole grid, and gives the extent that it is asked for. A script in the same
 * process puts the grid in the algorithm's information, as DATA_OBJECT. Any other sends it as text.
 */
#pragma once

#include "WallFlowResultsModule.h"

#include <vtkRectilinearGridAlgorithm.h>

#include <vector>

class WALLFLOWRESULTS_EXPORT vtkWallFlowArraySource : public vtkRectilinearGridAlgorithm
{
public:
  static vtkWallFlowArraySource* New();
  vtkTypeMacro(vtkWallFlowArraySource, vtkRectilinearGridAlgorithm);

  /// The next part, in base 64, of a grid that vtkCommunicator has marshalled. An empty one ends
  /// it.
  void AddPart(const char* text);

protected:
  vtkWallFlowArraySource();
  ~vtkWallFlowArraySource() override = default;

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  std::vector<unsigned char> Received;
};
