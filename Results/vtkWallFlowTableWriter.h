/**
 * @class vtkWallFlowTableWriter
 * @brief Writes a table or a map as text that describes itself.
 *
 * The format is that of wallflow::OwnTable. A grid has a row for each sample, and gains the
 * coordinates that its arrays do not give. Of one with both kinds of arrays, the cells' are
 * written. Every rank must call Write, and rank 0 writes the one file, whole or not at all.
 */
#pragma once

#include "WallFlowResultsModule.h"

#include <vtkWriter.h>

#include <string>

class WALLFLOWRESULTS_EXPORT vtkWallFlowTableWriter : public vtkWriter
{
public:
  static vtkWallFlowTableWriter* New();
  vtkTypeMacro(vtkWallFlowTableWriter, vtkWriter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /// The file to write.
  vtkSetStdStringFromCharMacro(FileName);
  vtkGetCharFromStdStringMacro(FileName);
  ///@}

  vtkTypeBool ProcessRequest(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

protected:
  vtkWallFlowTableWriter() = default;
  ~vtkWallFlowTableWriter() override = default;

  int FillInputPortInformation(int port, vtkInformation* information) override;
  void WriteData() override;

private:
  std::string FileName;
};
