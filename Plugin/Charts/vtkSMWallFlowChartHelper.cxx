#include "vtkSMWallFlowChartHelper.h"

#include <vtkCallbackCommand.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPVXMLElement.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxy.h>
#include <vtkSMStringListDomain.h>
#include <vtkSMStringVectorProperty.h>

#include <algorithm>
#include <iterator>
#include <sstream>

vtkStandardNewMacro(vtkSMWallFlowChartHelper);

namespace
{
using Names = std::vector<std::string>;

bool Has(const Names& names, const std::string& name)
{
  return std::find(names.begin(), names.end(), name) != names.end();
}

Names HintedNames(vtkSMProxy* representation, const char* attribute)
{
  vtkSMProxy* stage = vtkSMPropertyHelper(representation, "Input").GetAsProxy();
  vtkPVXMLElement* hint =
    stage && stage->GetHints() ? stage->GetHints()->FindNestedElementByName("Chart") : nullptr;
  std::istringstream words(hint ? hint->GetAttributeOrEmpty(attribute) : "");
  return { std::istream_iterator<std::string>(words), std::istream_iterator<std::string>() };
}

Names Columns(vtkSMProxy* representation)
{
  auto* domain = representation->GetProperty("XArrayName")->FindDomain<vtkSMStringListDomain>();
  Names columns;
  for (unsigned int n = 0; domain && n < domain->GetNumberOfStrings(); ++n)
  {
    columns.emplace_back(domain->GetString(n));
  }
  return columns;
}

void ChooseColumns(vtkSMProxy* representation)
{
  const Names columns = Columns(representation);
  const Names candidates = HintedNames(representation, "x");
  const auto x =
    std::find_first_of(candidates.begin(), candidates.end(), columns.begin(), columns.end());
  if (x == candidates.end())
  {
    return;
  }
  const Names series = HintedNames(representation, "series");
  Names visibility;
  for (const std::string& column : columns)
  {
    visibility.insert(
      visibility.end(), { column, Has(series, column) && column != *x ? "1" : "0" });
  }
  vtkSMPropertyHelper(representation, "XArrayName").Set(x->c_str());
  vtkSMPropertyHelper(representation, "UseIndexForXAxis").Set(0);
  vtkSMStringVectorProperty::SafeDownCast(representation->GetProperty("SeriesVisibility"))
    ->SetElements(visibility);
}

void ChooseAgainIfLost(vtkObject*, unsigned long, void* proxy, void*)
{
  auto* representation = static_cast<vtkSMProxy*>(proxy);
  const char* x = vtkSMPropertyHelper(representation, "XArrayName").GetAsString();
  if (!x || !Has(Columns(representation), x))
  {
    ChooseColumns(representation);
    representation->UpdateVTKObjects();
  }
}
}

void vtkSMWallFlowChartHelper::PostInitializeProxy(
  vtkSMProxy* proxy, vtkPVXMLElement*, vtkMTimeType created)
{
  if (vtkSMProperty* logarithmic = proxy->GetProperty("BottomAxisLogScale"))
  {
    // A later change is a script's own choice.
    vtkSMPropertyHelper(logarithmic)
      .Set(logarithmic->GetMTime() > created ? vtkSMPropertyHelper(logarithmic).GetAsInt() : 1);
    return;
  }
  ChooseColumns(proxy);
  vtkNew<vtkCallbackCommand> observer;
  observer->SetClientData(proxy); // which owns the observed property
  observer->SetCallback(ChooseAgainIfLost);
  proxy->GetProperty("XArrayName")->AddObserver(vtkCommand::DomainModifiedEvent, observer);
}
