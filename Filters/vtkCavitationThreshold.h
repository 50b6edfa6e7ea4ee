/**
 * @class vtkCavitationThreshold
 * @brief Marks where the pressure coefficient falls below the cavitation threshold.
 *
 * Kshift = (p0 - pc) / (rho U0^2 / 2). Lund's note on the Couette data predicts cavitation where
 * Cp < Kcrit + Kshift, which is the default. The tensile-stress criterion (Joseph, J. Fluid Mech.
 * 366, 1998) tests Cp - 4 nu s1 in place of Cp.
 *
 * It assumes that the pressure's level has a meaning, unless ReferencePressureFrom is the volume
 * mean; that DynamicPressure is in the pressure's unit; and that the water is below its boiling
 * point. It warns where one of these fails.
 *
 * @warning Only with Kcrit - Kshift does more ambient pressure mean less cavitation.
 */
#pragma once

#include "vtkWallFlowFilter.h"

#include "Filters/Cavitation/CavitationModel.h"
#include "Filters/Derivatives/DerivativeMethod.h"

namespace wallflow
{
class FlowInput;
}

class WALLFLOWFILTERS_EXPORT vtkCavitationThreshold : public vtkWallFlowFilter
{
public:
  static vtkCavitationThreshold* New();
  vtkTypeMacro(vtkCavitationThreshold, vtkWallFlowFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  ///@{
  /// A pressure that is no coefficient becomes (p - ReferencePressure) / DynamicPressure. 0 and 0.5
  /// by default.
  wallflowProperty(ReferencePressure, double, ReferencePressure);
  wallflowProperty(DynamicPressure, double, DynamicPressure);
  ///@}

  enum ReferenceSources
  {
    VALUE,
    VOLUME_MEAN
  };
  /// VALUE by default. VOLUME_MEAN puts Cp = 0 at each snapshot's mean, also for a coefficient.
  wallflowProperty(ReferencePressureFrom, int, ReferencePressureFrom);

  /// -0.030 by default.
  wallflowProperty(Kcrit, double, Model.Kcrit);
  /// 0 (the default) for Kcrit + Kshift, 1 for Kcrit - Kshift.
  wallflowProperty(Convention, int, Model.Convention);
  /// 0 (the default) for the conditions, 1 for the value, 2 for the water temperature.
  wallflowProperty(KshiftFrom, int, Model.KshiftFrom);
  /// 0 by default.
  wallflowProperty(Kshift, double, Model.KshiftValue);
  /// 101325 Pa by default.
  wallflowProperty(AmbientPressure, double, Model.AmbientPressure);
  /// 101146 Pa by default.
  wallflowProperty(CavityPressure, double, Model.CavityPressure);
  /// 99.95 degrees Celsius by default.
  wallflowProperty(WaterTemperature, double, Model.WaterTemperature);
  /// 5 m/s by default.
  wallflowProperty(WallVelocity, double, Model.WallVelocity);
  /// 1000 kg/m^3 by default.
  wallflowProperty(Density, double, Model.Density);

  enum Criteria
  {
    PRESSURE,
    TENSILE_STRESS
  };
  /// PRESSURE by default.
  wallflowProperty(Criterion, int, Criterion);
  /// The order of the derivatives in the tensile stress. 4 by default.
  wallflowProperty(Order, int, Method.Order);
  /// 0 (the default) for finite differences, 1 for spectral derivatives where the grid allows them.
  wallflowProperty(Scheme, int, Method.Scheme);

protected:
  vtkCavitationThreshold() = default;
  ~vtkCavitationThreshold() override = default;

  void Filter(wallflow::Request& request, const wallflow::InputCatalogue& catalogue) override;

private:
  wallflow::PressureScale ScaleOf(
    wallflow::Request& request, wallflow::FlowInput& input, const wallflow::Roles& roles) const;

  int ReferencePressureFrom = VALUE;
  double ReferencePressure = 0;
  double DynamicPressure = 0.5;
  wallflow::CavitationModel Model;
  int Criterion = PRESSURE;
  wallflow::DerivativeMethod Method;
};
