/**
 * @class vtkWallFlowAlgorithm
 * @brief The base of every WallFlow stage, and the one place where an exception becomes a VTK
 * error.
 *
 * A stage that fails reports once, on rank 0, and leaves empty outputs on every rank. It still
 * tells the executive that it ran, since filters downstream would otherwise keep stale data.
 */
#pragma once

#include "WallFlowCommonModule.h"

#include <vtkAlgorithm.h>

#include <string>
#include <vector>

namespace wallflow
{
struct Request;
}

class WALLFLOWCOMMON_EXPORT vtkWallFlowAlgorithm : public vtkAlgorithm
{
public:
  vtkTypeMacro(vtkWallFlowAlgorithm, vtkAlgorithm);
  vtkWallFlowAlgorithm(const vtkWallFlowAlgorithm&) = delete;
  void operator=(const vtkWallFlowAlgorithm&) = delete;

  vtkTypeBool ProcessRequest(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

  /// The single values of the last run, one a line.
  const char* GetSummary() { return this->Summary.c_str(); }

protected:
  enum class OutputKind
  {
    LikeInput,
    Grid,
    Table,
    Surface
  };

  vtkWallFlowAlgorithm(int inputPorts, std::vector<OutputKind> outputs);
  ~vtkWallFlowAlgorithm() override = default;

  /// The information pass. If it throws, the error is reported when data is asked for.
  virtual void Describe(wallflow::Request&) {}
  /// The update-extent pass.
  virtual void RequestInput(wallflow::Request&) {}
  /// The data pass.
  virtual void Execute(wallflow::Request& request) = 0;

  int FillOutputPortInformation(int port, vtkInformation* information) override;
  bool PassesInput(int port) const { return this->OutputKinds[port] == OutputKind::LikeInput; }

  /// Sets a property, and marks the stage as modified if that changed it.
  template <typename Value>
  void Assign(Value& property, const Value& value)
  {
    if (property != value)
    {
      property = value;
      this->Modified();
    }
  }

private:
  void CreateOutputs(wallflow::Request& request);
  void RunInformationPass(wallflow::Request& request);
  void RunDataPass(wallflow::Request& request);

  std::vector<OutputKind> OutputKinds;
  std::string InformationFailure;
  std::string Summary;
};
