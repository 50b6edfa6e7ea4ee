/**
 * @class vtkWallFlowCollector
 * @brief Brings a stage's arrays from all ranks into one place, for the Python module.
 *
 * The output is a table without rows, whose field data is a stored wallflow::Collection. If the
 * stage cannot be collected, or is empty because a stage upstream has failed, the field data has
 * the text Failure instead. No error is reported, since the module raises one.
 *
 * The stage is no input: if it gave up on only some ranks, the executive would run this filter on
 * the others alone, where it would wait for ever.
 */
#pragma once

#include "WallFlowResultsModule.h"

#include <vtkAlgorithmOutput.h>
#include <vtkSmartPointer.h>
#include <vtkTableAlgorithm.h>

class WALLFLOWRESULTS_EXPORT vtkWallFlowCollector : public vtkTableAlgorithm
{
public:
  static vtkWallFlowCollector* New();
  vtkTypeMacro(vtkWallFlowCollector, vtkTableAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// The output to collect. Later changes upstream do not run the collector again.
  vtkSetSmartPointerMacro(Stage, vtkAlgorithmOutput);
  ///@{
  /// 0 for the field data alone, 1 (the default) for the arrays too, 2 for the samples' places.
  vtkSetClampMacro(Detail, int, 0, 2);
  vtkGetMacro(Detail, int);
  ///@}
  ///@{
  /// Whether every rank gets the result, or as by default rank 0 alone.
  vtkSetMacro(ToAllRanks, bool);
  vtkGetMacro(ToAllRanks, bool);
  ///@}

protected:
  vtkWallFlowCollector();
  ~vtkWallFlowCollector() override = default;

  int RequestInformation(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;
  int RequestData(vtkInformation*, vtkInformationVector**, vtkInformationVector*) override;

private:
  vtkSmartPointer<vtkAlgorithmOutput> Stage;
  int Detail = 1;
  bool ToAllRanks = false;
};
