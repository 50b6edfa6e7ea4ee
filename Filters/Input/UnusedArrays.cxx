#include "Filters/Input/UnusedArrays.h"

#include "Filters/Input/FluidReading.h"

namespace wallflow
{
namespace
{
FluidArray KindOf(const ArrayEntry& entry)
{
  const ArrayRecord& record = entry.Record;
  if (entry.Components != 1 || record.Form != ArrayRecord::Forms::Whole || record.IsScaled())
  {
    return FluidArray::None;
  }
  return record.What == Quantity::Unknown ? InterpretFluidName(entry.Name)
                                          : FluidArrayOf(record.What);
}

bool IsInUse(FluidArray what, const FluidFields& fields)
{
  return (what == FluidArray::Density && fields.Density) ||
    (what == FluidArray::Viscosity && fields.Viscosity) ||
    (what == FluidArray::EddyViscosity && fields.EddyViscosity) ||
    (what == FluidArray::ModelledEnergy && fields.ModelledEnergy);
}
}

void CheckUnusedArrays(FlowInput& input, Reliance reliance, Messages& warnings)
{
  std::vector<SampledArray> arrays;
  for (const ArrayEntry& entry : input.Catalogue().Arrays())
  {
    const FluidArray what = entry.OnCells == input.IsOnCells() ? KindOf(entry) : FluidArray::None;
    if (what != FluidArray::None && !IsInUse(what, input.Grid().Material))
    {
      arrays.push_back(SampleFluidArray(input, entry, what));
    }
  }
  CheckWholeFlow(arrays, reliance, input.Grid(), warnings);
}
}
