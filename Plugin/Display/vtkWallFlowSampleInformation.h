/**
 * @class vtkWallFlowSampleInformation
 * @brief Brings some thousand values of an array from each rank to the client.
 *
 * A colour range that outliers do not set needs quantiles, which ParaView's data information lacks.
 * The samples are spread evenly over the indices of one data set, not over its volume.
 * Values that are hidden, as in solids, or not finite are left out.
 */
#pragma once

#include "WallFlowDisplayModule.h"

#include <vtkPVInformation.h>

#include <string>
#include <vector>

class WALLFLOWDISPLAY_EXPORT vtkWallFlowSampleInformation : public vtkPVInformation
{
public:
  static vtkWallFlowSampleInformation* New();
  vtkTypeMacro(vtkWallFlowSampleInformation, vtkPVInformation);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// The array to sample, of a stage's output. Component -1 is the magnitude.
  void Select(int port, int association, const char* name, int component);
  const std::vector<double>& GetValues() const { return this->Values; }

  void CopyFromObject(vtkObject* stage) override;
  void AddInformation(vtkPVInformation* other) override;
  void CopyToStream(vtkClientServerStream* stream) override;
  void CopyFromStream(const vtkClientServerStream* stream) override;
  void CopyParametersToStream(vtkMultiProcessStream& stream) override;
  void CopyParametersFromStream(vtkMultiProcessStream& stream) override;

protected:
  vtkWallFlowSampleInformation() = default;
  ~vtkWallFlowSampleInformation() override = default;

private:
  int Port = 0;
  int Association = 0;
  std::string Name;
  int Component = 0;
  std::vector<double> Values;
};
