#pragma once

#include "Filters/Derivatives/DerivativeMethod.h"
#include "Filters/Walls/WallFaces.h"

namespace wallflow
{
/// A field's value on a wall, by component; none where only the samples can tell it.
using WallValues = std::function<std::optional<Vector3>(const WallFace&)>;
/// That of the description. Bodies are at rest.
WallValues VelocityOfWalls(const FlowGrid& grid);
/// That of the description, if it has one. A body's is unknown.
WallValues TemperatureOfWalls(const FlowGrid& grid);

/// A field at each face of a run, by component. n points into the fluid. A vector's normal
/// component is 0, and so are those that a scalar lacks. On a curved wall the components are those
/// of the face's own frame.
struct alignas(64) WallGradients
{
  std::array<Chunk, 3> Value; ///< on the wall
  std::array<Chunk, 3> Slope; ///< d/dn
  double FirstDistance;       ///< from the wall to the first sample off it
  bool Extrapolated;          ///< Value was neither given nor sampled
};

/// The samples next to one face, with the components of WallGradients.
struct WallLine
{
  int Count = 0; ///< of the samples off the wall; 0 if any is not finite
  bool HasSampleOnWall = false;
  bool IsSpectral = false;
  Vector3 Wall{};
  Vector3 OnWall{}; ///< the sample on the wall, less Wall
  std::array<double, CheckDepth> Distances{};
  std::array<Vector3, CheckDepth> Rises{}; ///< the samples off the wall, less Wall
  double Stretch = 0;  ///< the distance from the wall, over that in the grid's own coordinate
  double SlipSize = 0; ///< of the rise at the wall, by the parabola through three samples
};

/**
 * The one slope at a wall, of a vector or a scalar. It differentiates the cubic through the wall's
 * own position and value and the three nearest fluid samples, so it is third order where three are
 * at hand. A sample that lies on the wall is passed over. Where the wall's value is unknown, it is
 * that of the cubic through four samples.
 *
 * On a body-fitted grid the cubic runs along the grid's line, and the same weights differentiate
 * the distance from the wall's tangent plane. The slope around a cylinder is r d(u / r)/dr, as its
 * stress.
 *
 * With a spectral method, the slope at an end of Chebyshev points is that of their series.
 */
class WallSlope
{
public:
  /// Collective.
  WallSlope(const FlowGrid& grid, const Field& field, WallValues given, const WallFinder& walls,
    const DerivativeMethod& method = {});

  void Compute(const WallRun& run, WallGradients& gradients) const;
  WallLine Line(const WallFace& face) const;
  ///@{
  /// Of a scalar: its values on the faces, by the parabola through three samples unless one lies
  /// there. `gain` is what it gains in a period. And a sample, counted from the first off the wall.
  void Extrapolate(const WallRun& run, double* values, double gain = 0) const;
  double Sample(const WallFace& face, int number) const;
  ///@}
  const Field& Sampled() const { return this->Source; }

private:
  struct Weights
  {
    int Skipped = 0; ///< 1 if the first sample lies on the wall
    int Count = 0;   ///< of the samples off the wall that Slope and Slip take
    int Samples = 0; ///< of those, from the first, that Value takes
    double FirstDistance = 0;
    Vector3 Slope{};
    Vector3 Slip{};
    std::array<double, WallDepth + 1> Value{};
  };
  Weights MakeWeights(int axis, Index index, int side, int fluidBeyond) const;
  double StretchAt(const WallFace& face, const Weights& weights) const;
  void ToCurvedWall(const WallRun& run, const Weights& weights, WallGradients& gradients) const;
  const Weights& WeightsOf(const WallFace& face) const;
  template <typename Real>
  static double ValueOnWall(const Real* const* samples, int component, const Weights& weights);
  template <typename Real>
  void ComputeFace(const WallRun& run, Index n, const Weights& weights,
    const std::optional<Vector3>& wall, WallGradients& gradients) const;
  /// Returns how many faces it has done, which is a whole number of vectors.
  template <typename Real, int Width>
  Index ComputeVectors(const WallRun& run, const Weights& weights, const Vector3& wall,
    WallGradients& gradients) const;

  const FlowGrid& Grid;
  const WallFinder& Walls;
  Field Source;
  WallValues Given;
  Halo Values;
  std::array<std::vector<Weights>, 3> Table; ///< by held index, side and the fluid beyond
  std::array<std::array<std::vector<Vector3>, 2>, 3> Series; ///< by axis and side; may be empty
};
}
