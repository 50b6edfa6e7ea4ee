#pragma once

#include "Common/Core/Provenance.h"
#include "Readers/Nek/NekStep.h"

namespace wallflow::nek
{
/// The steps that an index or some field files name, in the order of time. It reads one header of
/// each. A damaged step keeps its place, and is an error only when it is read.
struct Series
{
  std::vector<double> Times;
  std::vector<std::string> Paths; ///< a file of each step
  std::vector<FieldSource::ArrayInfo> Arrays;
  Provenance Origins;

  /// Throws if no step has a sound header.
  explicit Series(const std::vector<std::string>& paths);

  /// The first sound step with coordinates, or else one that lies beside the series.
  Step FindMesh() const;

private:
  void OfferArrays(const Header& header);
  void OrderInTime(const std::vector<std::string>& paths, std::vector<double> times);

  std::vector<std::string> WithMesh;
};
}
