#include "vtkSMWallFlowChartHelper.h"

#include <vtkCommand.h>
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

/// Does nothing while the best x column is still `chosen`, so that the user's own choices stay.
void ChooseColumns(vtkSMProxy* representation, std::string& chosen)
{
  const Names columns = Columns(representation);
  const Names candidates = HintedNames(representation, "x");
  const auto x =
    std::find_first_of(candidates.begin(), candidates.end(), columns.begin(), columns.end());
  if (x == candidates.end() || *x == chosen)
  {
    return;
  }
  chosen = *x;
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

class ColumnWatcher : public vtkCommand
{
public:
  static ColumnWatcher* New() { return new ColumnWatcher; }
  void Execute(vtkObject*, unsigned long, void*) override
  {
    const std::string before = this->Chosen;
    ChooseColumns(this->Representation, this->Chosen);
    if (this->Chosen != before)
    {
      this->Representation->UpdateVTKObjects();
    }
  }

  vtkSMProxy* Representation = nullptr; ///< owns the watched domain, and so this
  std::string Chosen;
};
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
  vtkNew<ColumnWatcher> watcher;
  watcher->Representation = proxy;
  ChooseColumns(proxy, watcher->Chosen);
  constexpr float afterThePanel = -1;
  if (auto* columns = proxy->GetProperty("XArrayName")->FindDomain<vtkSMStringListDomain>())
  {
    columns->AddObserver(vtkCommand::DomainModifiedEvent, watcher, afterThePanel);
  }
}
