#pragma once

#include "Filters/Checks/Components.h"
#include "Filters/Checks/Periodicity.h"
#include "Filters/Setup/Periods.h"
#include "Filters/Setup/ShownBoundaries.h"
#include "Filters/Setup/WallPlacement.h"

namespace wallflow
{
/// What a user says about a flow. Keep, or 0 for a number, leaves the description as it is.
/// If the input has no description, Keep takes the walls and periods that the velocity shows.
/// They apply in turn: the fluid, the periods, the walls, their velocities and their positions.
struct FlowSettings
{
  static constexpr int Keep = -1;

  double Viscosity = 0;
  double Density = 0;
  double Diffusivity = 0;
  double FrictionVelocity = 0;
  double ReferenceVelocity = 0;
  int PressureLevel = 0;   ///< one of PressureLevels; Automatic leaves the description's
  int PeriodicAxes = Keep; ///< 1 for x + 2 for y + 4 for z
  Vector3 Period{};
  int WallNormal = Keep;
  int Streamwise = Keep;
  int Walls = Keep; ///< 1 for the lower + 2 for the upper
  int SideWalls = Keep;
  int EndWalls = Keep;
  std::array<double, 2> WallPositions{}; ///< equal for automatic, as are the next three
  std::array<double, 2> SideWallPositions{};
  std::array<double, 2> EndWallPositions{};
  std::array<double, 2> WallTemperatures{};
  bool EqualWallTemperatures = false; ///< equal ones are meant as they stand
  std::array<Vector3, 2> WallVelocity{};
  Vector3 RotationRate{};
  bool IsDeviation = false;  ///< the velocity is 0 on the walls, however they move
  bool IsDescribed = false;  ///< by a reader or a stage upstream, whose walls and periods stand
  bool HasRoundWall = false; ///< which the ends of the box are not

  bool LeavesBoundariesOpen() const
  {
    return !this->IsDescribed && (this->PeriodicAxes == Keep || this->Walls == Keep);
  }

  bool MakesPeriodic(int axis) const
  {
    return this->PeriodicAxes == Keep ? this->Period[axis] > 0
                                      : (this->PeriodicAxes >> axis & 1) != 0;
  }
};

/// What one snapshot has shown holds for its whole series, so that all share one grid.
struct SeriesFindings
{
  std::array<std::vector<double>, 3> Samples; ///< of the grid that they hold for
  int Ranks = 0;
  std::array<RepeatFinding, 3> Repeats;
  std::array<std::array<WallFinding, 2>, 3> Walls;
  std::array<std::optional<SeamFinding>, 3> Seams;
  std::optional<VelocityReading> Reading;
  ShownBoundaries Shown;
  Messages Missing; ///< the settings that neither the user nor the velocity has given
};

/// The arrays that show what the settings leave open. The velocity may be absent.
struct FlowEvidence
{
  Field Velocity;
  std::function<std::vector<Field>()> Others;
};

/// Warns if the grid is no longer where its `described` walls or periods were, as after a Transform
/// that scales it, and the settings do not replace them.
void CheckKeptBoundaries(const FlowSettings& settings, const FlowDescription& described,
  const FlowGrid& grid, Messages& warnings);

/// Those settings that need no grid: of the fluid, the scales and the walls' temperatures.
void ApplyFluid(const FlowSettings& settings, FlowDescription& flow);

/// The grid's description with the settings applied. Throws, naming the property, on a
/// contradiction. Collective.
FlowDescription ApplySettings(const FlowSettings& stated, const FlowGrid& grid,
  const FlowEvidence& evidence, SeriesFindings& findings, Provenance& origins, Messages& warnings);
}
