#pragma once

#include "Common/Core/Provenance.h"
#include "Readers/Nek/NekStep.h"

#include <map>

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
  /// The file with the latest coordinates before a step that has none; empty if there is no such.
  std::string MeshBefore(const std::string& path) const;

private:
  void OfferArrays(const Header& header);
  void OrderInTime(const std::vector<std::string>& paths, std::vector<double> times);
  /// Notes the meshes that may be those of one series' steps without any, also in files not opened.
  void NoteMeshes(const std::vector<std::string>& bare, const std::map<std::string, Header>& known);

  std::vector<std::string> WithMesh;
  std::map<std::string, std::map<Index, std::string>> Meshes; ///< by series and counter
};
}
