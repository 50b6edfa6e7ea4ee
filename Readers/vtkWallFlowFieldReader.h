/**
 * @class vtkWallFlowFieldReader
 * @brief The pipeline side of a reader of fields: times, pieces, centring and array selection.
 *
 * A subclass opens its files as a wallflow::FieldSource. Each rank then reads only its own
 * sub-extent. Solids are marked in `Fluid` and hidden. A source without a grid gives a
 * vtkUnstructuredGrid, of which each rank reads a share of the elements. One with an AxisOrigin
 * gives a vtkStructuredGrid in space.
 */
#pragma once

#include "WallFlowReadersModule.h"
#include "vtkWallFlowAlgorithm.h"

#include "Common/Core/Box.h"

#include <vtkDataArraySelection.h>
#include <vtkNew.h>

#include <memory>
#include <set>

namespace wallflow
{
class FieldSource;
class ReadAhead;
}

class WALLFLOWREADERS_EXPORT vtkWallFlowFieldReader : public vtkWallFlowAlgorithm
{
public:
  vtkTypeMacro(vtkWallFlowFieldReader, vtkWallFlowAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /// The files, in any order. Several are a time series. SetFileName replaces them with one.
  void SetFileName(const char* path);
  void AddFileName(const char* path);
  void RemoveAllFileNames();
  int GetNumberOfFileNames() const { return static_cast<int>(this->FileNames.size()); }
  const char* GetFileName(int index = 0) const;
  ///@}

  enum Centerings
  {
    POINTS,
    CELLS
  };
  ///@{
  /// POINTS (the default) puts grid points at the cell centres, CELLS grid lines on the faces.
  vtkSetMacro(Centering, int);
  vtkGetMacro(Centering, int);
  ///@}

  ///@{
  /// The arrays to read. One that is not mentioned keeps its default, unless the selection was
  /// cleared before any file was opened: a list given that early is complete.
  /// UpdateInformation fills the selection.
  vtkDataArraySelection* GetFieldArraySelection() { return this->Selection; }
  int GetNumberOfFieldArrays();
  const char* GetFieldArrayName(int index);
  int GetFieldArrayStatus(const char* name);
  void SetFieldArrayStatus(const char* name, int status);
  void ClearFieldArraySelection();
  ///@}

  vtkTypeBool ProcessRequest(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

  /// Also that of the selection.
  vtkMTimeType GetMTime() override;

protected:
  vtkWallFlowFieldReader();
  ~vtkWallFlowFieldReader() override;

  /// Throws if the files cannot be read.
  virtual std::unique_ptr<wallflow::FieldSource> Open(const std::vector<std::string>& paths) = 0;

  /// Sets a property that Open depends on.
  template <typename Value>
  void AssignAndReopen(Value& property, const Value& value)
  {
    this->MustOpen = this->MustOpen || property != value;
    this->Assign(property, value);
  }

  void Describe(wallflow::Request& request) override;
  void Execute(wallflow::Request& request) override;

private:
  void OpenIfChanged();
  void OfferArrays();
  void WarnOfUnknownArrays(wallflow::Request& request);

  std::vector<std::string> FileNames;
  int Centering = POINTS;
  vtkNew<vtkDataArraySelection> Selection;
  bool SelectionIsComplete = false;
  std::set<std::string> EverOffered;

  std::unique_ptr<wallflow::FieldSource> Source;
  std::unique_ptr<wallflow::ReadAhead> Ahead; ///< it uses Source, and so must go first
  long long LastStep = -2;
  wallflow::Box Divided; ///< the points that the ranks have last divided among them
  bool MustOpen = true;
  std::set<std::string> ReportedAssumptions;
};
