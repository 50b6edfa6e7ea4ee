#pragma once

#include "Readers/IO/FieldSource.h"
#include "Readers/IO/InputFile.h"
#include "Readers/Nek/NekHeader.h"

#include <cstdint>
#include <memory>

namespace wallflow::nek
{
/// The files of one time step. Its elements are counted from 0 in the order of their global
/// numbers, so that they are the same in every step, however the solver's ranks wrote them.
class Step
{
public:
  /// From any of its files. Throws if one is missing, cut short or of another step.
  explicit Step(const std::string& path);

  const Header& First() const { return this->Parts[0]; }
  Index Count() const { return Length(this->Numbers); }
  Index NumberOf(Index element) const { return this->Numbers[element]; }
  const std::string& PathOf(Index element) const;
  /// Throws unless the elements are those of the step that holds the mesh.
  void RequireElementsOf(const Step& mesh) const;

private:
  friend class BlockReader;

  void OrderElements(const std::vector<std::int32_t>& stored);

  std::vector<Header> Parts;
  std::vector<Index> Starts{ 0 };    ///< the first slot of each part, and then their number
  std::vector<std::int32_t> Numbers; ///< by element
  std::vector<std::int32_t> Slots;   ///< by element, its place in the parts one after another
};

/// Reads elements of one field, on one thread.
class BlockReader
{
public:
  /// Throws if the step lacks the field.
  BlockReader(const Step& step, const std::string& name);

  int Components() const { return this->Stored->Components; }
  /// The values at the nodes: by element, then by component, with the first local index fastest.
  template <typename Real>
  void Read(const std::vector<Index>& elements, std::vector<Real>& values);

private:
  template <typename Real>
  void ReadRun(Index part, Index first, Index count, Real* values);
  template <typename Real>
  void MoveToNodes(Real* values);

  const Step& Files;
  const Block* Stored;
  std::unique_ptr<InputFile> File;
  std::vector<char> Raw;
  std::vector<double> FromGaussPoints; ///< by node and Gauss point, along one direction
};
}
