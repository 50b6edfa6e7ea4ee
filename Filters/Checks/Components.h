#pragma once

// Assumed: the velocity's components belong to the axes, and lie where they are said to. Then an
// incompressible flow has no divergence. Each other way to read them is tried, and is named if the
// divergence vanishes in it alone. A flow that is divergence-free in no reading gives no verdict.

#include "Common/Core/Box.h"
#include "Common/Core/Error.h"

#include <optional>

namespace wallflow
{
/// Where each component lies in its cell, along its own axis.
enum class Staggering
{
  None,
  UpperFaces,
  LowerFaces
};

/// One way to read three stored components as a velocity.
struct VelocityReading
{
  std::array<int, 3> Component{ 0, 1, 2 }; ///< that lies along each axis
  int Reversed = -1;                       ///< an axis against which its component points
  std::optional<Staggering> Faces;         ///< absent if several would do

  bool IsAsStored() const { return this->Reversed < 0 && this->Component == std::array{ 0, 1, 2 }; }
};

/// Sums over samples, from which the squared divergence of every reading follows.
class DivergenceSums
{
public:
  /// For each staggering, the derivative of component c along axis a, at 3 a + c.
  using Gradients = std::array<std::array<double, 9>, 3>;
  void Add(const Gradients& gradients);
  /// For summing over ranks.
  std::vector<double>& Values() { return this->Sums; }

  /// The reading that is divergence-free, if the samples single one out.
  std::optional<VelocityReading> Judge() const;

private:
  struct Squares
  {
    double Divergence = 0;
    double Terms = 0;
    ///@{
    /// The same about their means.
    double DivergenceVariation = 0;
    double TermVariation = 0;
    ///@}
  };
  Squares SquaresOf(const VelocityReading& reading, int staggering) const;
  double LeastDivergence(const VelocityReading& reading) const;
  std::optional<VelocityReading> OtherOrder() const;

  /// For each staggering, the products of the nine derivatives and of 1.
  std::vector<double> Sums = std::vector<double>(300, 0.0);
};

/// The arrays that hold a velocity: a vector, or else its scalars, of which some may be absent.
struct VelocityNames
{
  std::string Vector;
  std::array<std::string, 3> Scalars;
};

/// Warns, naming the setting that mends it, if the velocity is not read as it was `found` to be.
void ReportReading(
  const VelocityReading& found, Staggering stated, const VelocityNames& names, Messages& warnings);

/// Warns if a deviation from laminar flow suggests another stream than the one that was guessed.
/// `energy` is that of each of its components.
void CheckGuessedStream(int stream, int span, const Vector3& energy, Messages& warnings);
}
