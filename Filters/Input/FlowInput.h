#pragma once

#include "Common/Arrays.h"
#include "Common/Request.h"
#include "Filters/Input/InputCatalogue.h"
#include "Filters/Input/InputGeometry.h"

namespace wallflow
{
/// A filter's input as the kernels see it, and the way back from their results to VTK arrays.
class FlowInput
{
public:
  /// The grid of the input's point or cell data. Collective.
  FlowInput(Request& request, const InputCatalogue& catalogue, bool onCells);

  const FlowGrid& Grid() const { return this->Described; }
  const InputCatalogue& Catalogue() const { return this->Contents; }
  bool IsOnCells() const { return this->OnCells; }
  /// VTK's extent of the whole grid.
  const Box& WholePoints() const { return this->Geometry.Points; }
  const std::optional<InputPart>& Part() const { return this->Pass.Part; }
  /// Tells the user what was dropped from a description that no longer fits the grid.
  void WarnOfOutdatedDescription() const
  {
    this->Pass.Warnings.Append(this->DroppedFromDescription);
  }

  ///@{
  /// For the stage that describes the flow. The mask is one of its results; PassTo hides its
  /// solids.
  void Describe(const FlowDescription& flow);
  void SetMask(const unsigned char* fluid);
  /// A copy of an array to correct, which Read gives from now on, and PassTo hands on in its place.
  Field Replace(const ArrayEntry& entry);
  ///@}

  /// For a stage that differentiates vectors, or averages them. From now on they have the
  /// components of a cylindrical grid, as Read gives them and as PassTo takes them. So do tensors.
  void UseOwnFrame() { this->Described.CartesianComponents = false; }
  /// A vector that was read without that, with those components.
  Field InOwnFrame(const Field& vector);

  /// For ReadFluid.
  void SetMaterial(const FluidFields& fields) { this->Described.Material = fields; }

  /// An array's values. They are copied only if they are not interleaved floats or doubles.
  Field Read(const ArrayEntry& entry);
  /// A velocity in the units of the grid, for which it may need scaling.
  Field ReadVelocity(const ArrayEntry& entry);

  ///@{
  /// A result on the input's samples, which PassTo hands on.
  Field NewField(
    const std::string& name, const ArrayRecord& record, Precision precision, int components = 1);
  template <typename ArrayType>
  typename ArrayType::ValueType* NewValues(const std::string& name, const ArrayRecord& record)
  {
    const auto array = NewArray<ArrayType>(name, this->Described.Held().Count());
    this->AddResult(array, record);
    return array->GetPointer(0);
  }
  ///@}

  ///@{
  /// Fills an output with the input, not copied, and the results, all with their records. An input
  /// array that has a result's name but holds another quantity is renamed. Returns their
  /// attributes.
  vtkDataSetAttributes* PassTo(int port, const char* activeScalars = nullptr);
  vtkDataSetAttributes* PassTo(vtkDataSet* output);
  ///@}

private:
  void ReadMask();
  Field ReadStored(const ArrayEntry& entry);
  /// Whether kernels see an array with other components than VTK does.
  bool Turns(const std::string& name, int components) const;
  void TurnAroundAxis(const Field& source, const Field& target, bool toSpace) const;
  vtkDataArray* Array(const ArrayEntry& entry) const;
  void AddResult(vtkDataArray* array, const ArrayRecord& record);
  void MakeRoomFor(vtkDataArray* result, vtkDataSetAttributes* attributes);
  /// Mirrors an array in place along the reversed axes.
  void Mirror(vtkDataArray* array) const;

  Request& Pass;
  const InputCatalogue& Contents;
  vtkDataSet* Input;
  bool OnCells;
  InputGeometry Geometry;
  FlowGrid Described;
  Messages DroppedFromDescription;
  bool HasNewMask = false;
  std::vector<vtkSmartPointer<vtkDataArray>> Copies;
  std::map<std::string, Field> Converted; ///< by name, so that no array is copied twice
  std::map<std::string, Field> Turned;
  std::map<std::string, vtkSmartPointer<vtkDataArray>> Replacements;
  std::vector<vtkSmartPointer<vtkDataArray>> Results;
};
}
