#include "vtkWallLaw.h"

#include "Common/Request.h"
#include "Filters/Kernels/WallLaws.h"

#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkWallLaw);

vtkWallLaw::vtkWallLaw()
  : vtkWallFlowAlgorithm(0, { OutputKind::Table })
{
}

void vtkWallLaw::Execute(Request& request)
{
  const WallLawSettings law{ static_cast<Law>(this->Kind), this->Kappa, this->B, this->APlus,
    this->ReTheta, this->Exponent, this->Prandtl, this->TurbulentPrandtl, this->YPlusRange,
    this->EtaMaximum, this->NumberOfPoints };
  request.Publish(TabulateWallLaw(law, request.Warnings));
}
