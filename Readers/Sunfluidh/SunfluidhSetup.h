#pragma once

#include "Common/Core/FlowDescription.h"
#include "Readers/IO/TextFile.h"
#include "Readers/Sunfluidh/Hexahedron.h"

namespace wallflow::sunfluidh
{
using Interval = std::array<double, 2>;

/// What input3d.dat says of a run: the fluid, the box, its ends, openings and bodies. An end is a
/// wall unless a key says otherwise. Keys that could move a boundary but are unknown go into
/// Assumed.
struct Setup
{
  enum class Border
  {
    Wall,
    Periodic,
    Open ///< a symmetry plane, or a kind that is not known
  };

  struct Direction
  {
    std::optional<Interval> Range;
    Index CellsPerSubdomain = 0; ///< 0 if omitted
    Index Subdomains = 1;
    std::array<Border, 2> Borders{ Border::Wall, Border::Wall };
    std::array<Vector3, 2> WallVelocities{};
    bool Regular = false;

    Index Cells() const { return this->CellsPerSubdomain * this->Subdomains; }
    /// None unless the mesh is regular, with a known range and count.
    std::vector<double> RegularFaces() const;
  };

  /// An inlet or outlet. A span that is omitted reaches to +-Unbounded.
  struct Port
  {
    Opening Area;
    bool IsInlet = false;
  };

  struct Body
  {
    Hexahedron::Corners Corners{};
    bool HasHeight = false; ///< if not, only the floor's x and y count
  };

  /// A key that lets a property of the fluid vary.
  struct Variation
  {
    const char* Key;
    const char* Property; ///< as the table of quantities spells it, if that has it
  };

  static constexpr double Unbounded = 1e30;

  std::string Path;
  double Viscosity = 0; ///< kinematic; 0 if omitted
  double Density = 0;
  double Diffusivity = 0; ///< of the temperature; 0 if omitted
  std::vector<Variation> Variations;
  bool Cylindrical = false;

  Index Processes = 0; ///< 0 if omitted
  std::array<Direction, 3> Directions;
  std::vector<Port> Ports;
  std::vector<Body> Bodies;
  Messages Assumed;

  /// Throws, naming the line, if a namelist that matters cannot be understood.
  static Setup Parse(const TextFile& file);
  /// The set-up that belongs with a file of a run, if there is one.
  static std::optional<Setup> Find(const std::string& path);
};
}
