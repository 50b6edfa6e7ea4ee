#include "vtkSMWallFlowSummaryDomain.h"

#include <vtkCommand.h>
#include <vtkObjectFactory.h>
#include <vtkSMProperty.h>
#include <vtkSMProxy.h>

vtkStandardNewMacro(vtkSMWallFlowSummaryDomain);

int vtkSMWallFlowSummaryDomain::ReadXMLAttributes(vtkSMProperty* property, vtkPVXMLElement* element)
{
  if (vtkSMProxy* stage = property->GetParent())
  {
    stage->AddObserver(vtkCommand::UpdateDataEvent, this, &vtkSMWallFlowSummaryDomain::Fetch);
  }
  return this->Superclass::ReadXMLAttributes(property, element);
}

void vtkSMWallFlowSummaryDomain::Fetch()
{
  vtkSMProperty* property = this->GetProperty();
  if (property && property->GetParent())
  {
    property->GetParent()->UpdatePropertyInformation(property);
  }
}
