#include "Filters/Input/SingleValues.h"

#include "Common/Arrays.h"

namespace wallflow
{
void KeepCommon(Metadata& common, const Metadata& snapshot)
{
  for (auto& [name, values] : common.Numbers)
  {
    values = values == snapshot.List(name) ? values : std::vector<double>();
  }
}

void DropSingleValues(const Metadata& common, const FlowDescription& flow, vtkFieldData* fieldData)
{
  const Metadata description = flow.ToMetadata();
  Metadata changes;
  for (const auto& [name, values] : ReadMetadata(fieldData).Numbers)
  {
    if (description.Numbers.count(name) == 0 && values != common.List(name))
    {
      changes.Numbers[name] = common.List(name);
    }
  }
  WriteMetadata(changes, fieldData);
}
}
