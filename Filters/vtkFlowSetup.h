/**
 * @class vtkFlowSetup
 * @brief The way in for any solver's field: it finds the grid, and describes the flow.
 *
 * An image or a rectilinear grid keeps its type. Any other data set or composite whose cells form a
 * Cartesian lattice becomes one vtkRectilinearGrid, with its values unchanged and absent cells
 * solid. A body-fitted or a cylindrical lattice becomes a vtkStructuredGrid in space, with
 * Cartesian components. A pipe in another mesh stays that mesh. The description goes to the field
 * data and the arrays' roles to their records, from which the other filters take their settings.
 *
 * Where the input has no description, the walls and periods that the user leaves on Keep are those
 * that the velocity shows clearly. The Summary says what is still missing.
 *
 * It assumes, and checks on a few thousand samples, that a periodic axis holds one period; that the
 * components belong to the axes and lie where Staggering says; that a stored stress is in VTK's
 * order; and that no number is a fill value or a lost vector. It mends the last two.
 *
 * @warning What the data cannot settle, such as walls that are not on the end points, is estimated
 * with a warning, once for a whole series.
 */
#pragma once

#include "vtkWallFlowFilter.h"

#include "Filters/Setup/GeometrySettings.h"

#include <memory>

namespace wallflow
{
class FlowInput;
class LatticeConversion;
class MaskValues;
}

class WALLFLOWFILTERS_EXPORT vtkFlowSetup : public vtkWallFlowFilter
{
public:
  static vtkFlowSetup* New();
  vtkTypeMacro(vtkFlowSetup, vtkWallFlowFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;
  vtkTypeBool ProcessRequest(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

  ///@{
  /// Three scalars that are joined into "Velocity", and the mask of solids. "Automatic" by default.
  wallflowArrayProperty(VelocityX, Statements.Components[0]);
  wallflowArrayProperty(VelocityY, Statements.Components[1]);
  wallflowArrayProperty(VelocityZ, Statements.Components[2]);
  wallflowArrayProperty(Mask, Choices[wallflow::Quantity::Mask]);
  ///@}
  /// An array that is positive where the velocity was measured. "Automatic" by default.
  wallflowArrayProperty(Valid, Statements.Valid);
  ///@{
  /// A density and a dynamic viscosity that vary, and the kinematic eddy viscosity and the energy
  /// of a turbulence model. "Automatic" by default.
  wallflowArrayProperty(DensityArray, Choices[wallflow::Quantity::Density]);
  wallflowArrayProperty(ViscosityArray, Choices[wallflow::Quantity::Viscosity]);
  wallflowArrayProperty(EddyViscosity, Choices[wallflow::Quantity::EddyViscosity]);
  wallflowArrayProperty(ModelledEnergy, Choices[wallflow::Quantity::ModelledEnergy]);
  ///@}
  /// 0 (the default) for automatic, 1 if the mask is 1 in the fluid, 2 if it is 1 in solids.
  wallflowProperty(MaskSense, int, Statements.MaskSense);
  /// 0 (the default) for automatic, 1 for a snapshot, 2 for a mean.
  wallflowProperty(VelocityKind, int, Statements.VelocityKind);
  /// Of arrays computed after WallUnits: 0 (the default) for unknown, 1 the data's, 2 wall units.
  wallflowProperty(ComputedUnits, int, Statements.ComputedUnits);

  ///@{
  /// 0 (the default) keeps the input's. The viscosity is kinematic, the density is that which the
  /// pressure includes, and the reference velocity is that of pressure coefficients.
  wallflowProperty(Viscosity, double, Settings.Viscosity);
  wallflowProperty(Density, double, Settings.Density);
  wallflowProperty(Diffusivity, double, Settings.Diffusivity);
  wallflowProperty(FrictionVelocity, double, Settings.FrictionVelocity);
  wallflowProperty(ReferenceVelocity, double, Settings.ReferenceVelocity);
  wallflowTriple(RotationRate, Settings.RotationRate);
  ///@}
  /// 0 (the default) for automatic, 1 if the pressure's level is arbitrary, 2 if it is physical.
  wallflowProperty(PressureLevel, int, Settings.PressureLevel);
  /// 0 (the default) for automatic, 1 if the coordinates and the components are cylindrical, 2 for
  /// a round pipe in any mesh, 3 for Cartesian.
  wallflowProperty(Geometry, int, Shape.Kind);
  ///@{
  /// Which of a cylindrical grid's axes, from 0. -1 (the default) keeps it.
  wallflowProperty(RadialAxis, int, Shape.RadialAxis);
  wallflowProperty(AzimuthalAxis, int, Shape.AzimuthalAxis);
  ///@}
  ///@{
  /// Of a pipe: its radius, and a point of its axis. 0 (the default) finds them.
  wallflowProperty(PipeRadius, double, Shape.PipeRadius);
  wallflowTriple(PipeCenter, Shape.PipeCenter);
  ///@}
  /// 1 for x + 2 for y + 4 for z. -1 (the default) keeps them.
  wallflowProperty(PeriodicAxes, int, Settings.PeriodicAxes);
  /// 0 (the default) takes a period from the grid.
  wallflowTriple(Period, Settings.Period);
  ///@{
  /// An axis, from 0. -1 (the default) keeps it.
  wallflowProperty(WallNormal, int, Settings.WallNormal);
  wallflowProperty(Streamwise, int, Settings.Streamwise);
  ///@}
  ///@{
  /// 1 for the lower wall + 2 for the upper. -1 (the default) keeps them.
  wallflowProperty(Walls, int, Settings.Walls);
  wallflowProperty(SideWalls, int, Settings.SideWalls);
  wallflowProperty(EndWalls, int, Settings.EndWalls);
  ///@}
  ///@{
  /// Of the lower and the upper wall. Equal values (the default) mean automatic.
  wallflowPair(WallPositions, Settings.WallPositions);
  wallflowPair(SideWallPositions, Settings.SideWallPositions);
  wallflowPair(EndWallPositions, Settings.EndWallPositions);
  wallflowPair(WallTemperatures, Settings.WallTemperatures);
  ///@}
  /// Whether equal WallTemperatures are meant as they stand. Off by default.
  wallflowProperty(EqualWallTemperatures, bool, Settings.EqualWallTemperatures);
  ///@{
  /// The default, 0, leaves the velocity of a wall that is kept.
  wallflowTriple(LowerWallVelocity, Settings.WallVelocity[0]);
  wallflowTriple(UpperWallVelocity, Settings.WallVelocity[1]);
  ///@}

  /// Where each component lies: 0 (the default) at the sample, 1 on its cell's upper face, 2 on the
  /// lower.
  wallflowProperty(Staggering, int, Staggering);
  /// The laminar profile to add: 0 (the default) for none, 1 for Couette, 2 for Poiseuille.
  wallflowProperty(BaseFlow, int, BaseFlow);
  /// The centre velocity of Poiseuille flow. 1 by default.
  wallflowProperty(BaseFlowVelocity, double, BaseFlowVelocity);
  /// -1 (the default) keeps it; 0 gives the same samples as point data, and 1 as cell data.
  wallflowProperty(Centering, int, Centering);

protected:
  vtkFlowSetup();
  ~vtkFlowSetup() override;

  bool GivesCurvedGrid(wallflow::Request& request) override;
  void Describe(wallflow::Request& request) override;
  void RequestInput(wallflow::Request& request) override;
  void Execute(wallflow::Request& request) override;
  vtkSmartPointer<vtkDataSet> GridOf(wallflow::Request& request) override;
  void Filter(wallflow::Request& request, const wallflow::InputCatalogue& catalogue) override;
  bool NeedsDescription() const override { return false; }

private:
  struct Survey;

#ifndef __VTK_WRAP__
  void SetUp(wallflow::Request& request);
  /// Describes the flow from a few planes of a snapshot that does not fit in memory.
  void TakeSurvey(
    wallflow::Request& request, const wallflow::InputParts& parts, std::optional<double> time = {});
  /// A series may start from rest, or from a laminar flow. So what its first snapshot leaves
  /// unclear is judged by its last, whose time this is. Nothing if there is no need, or no such
  /// snapshot.
  std::optional<double> TimeForSecondLook(wallflow::Request& request);
  void RunAtOtherTime(const wallflow::Request& request, double time);
#endif
  wallflow::Field StoredVelocity(
    wallflow::FlowInput& input, const wallflow::AssignedRoles& roles) const;
#ifndef __VTK_WRAP__
  /// Whether a mask is 1 in the fluid; nothing if it marks something else.
  std::optional<bool> SenseOf(const wallflow::FlowGrid& grid, const wallflow::ArrayEntry& mask,
    const wallflow::MaskValues& values, const wallflow::Field& velocity,
    wallflow::Provenance& origins) const;
#endif
  void ApplyMask(wallflow::FlowInput& input, const wallflow::ArrayEntry& mask,
    const wallflow::Field& velocity, wallflow::Provenance& origins) const;
  void TakeConstantsFromArrays(wallflow::FlowInput& input, const wallflow::AssignedRoles& roles,
    wallflow::FluidProperties& fluid, wallflow::Provenance& origins);
  void CheckStorage(wallflow::Request& request, const wallflow::FlowInput& input,
    const wallflow::AssignedRoles& roles, const wallflow::Field& stored);
  void CompleteVelocity(wallflow::FlowInput& input, wallflow::AssignedRoles& roles,
    const wallflow::Field& stored, wallflow::Messages& warnings) const;

  wallflow::FlowSettings Settings;
  wallflow::GeometrySettings Shape;
  wallflow::RoleSettings Statements;
  int Staggering = 0;
  int BaseFlow = 0;
  double BaseFlowVelocity = 1;
  int Centering = -1;

  bool AsksForType = false; ///< a preview is to tell only whether the grid is curved
  bool IsCurved = false;    ///< in space, as the last grid was
  bool IsPipeMesh = false;  ///< a pipe that is no lattice, and stays a mesh
  bool HasLookedTwice = false;
  wallflow::SeriesFindings Findings;
  wallflow::Messages Told;                ///< the warnings so far, which no later snapshot repeats
  std::optional<double> TypicalViscosity; ///< of a series in which it varies
  std::unique_ptr<wallflow::LatticeConversion> Conversion;
  std::unique_ptr<Survey> OfParts; ///< while the input comes in parts
};
