#include "Filters/Input/CavitationTest.h"

namespace wallflow
{
CavitationTest::CavitationTest(const InputCatalogue& catalogue)
{
  const Metadata& test = catalogue.FieldData();
  this->Model = CavitationModel::FromList(test.List("CavitationSettings"));
  const ArrayEntry* tested = ArrayChoice{ test.Text("CavitationArray") }.FindIn(catalogue.Arrays());
  const std::vector<double> scale = test.List("CavitationScale");
  if (!tested || tested->Components != 1 || scale.size() != 2)
  {
    Fail("The input lacks '", test.Text("CavitationArray"),
      "', the array that CavitationThreshold tested.");
  }
  if (tested->Record.IsComputed() && test.Number("CavitationComputed", 0) == 0)
  {
    Fail("'", tested->Name,
      "' was computed anew after CavitationThreshold tested it. Put that filter directly before "
      "this one.");
  }
  if (tested->Record.AveragedOver != test.Number("CavitationKind", tested->Record.AveragedOver))
  {
    Fail("'", tested->Name,
      "' was averaged after CavitationThreshold tested it. Put this filter before the average.");
  }
  constexpr std::array names{ "ReferencePressureFrom", "ReferencePressure", "DynamicPressure",
    "Criterion", "Order", "Scheme" };
  const std::vector<double> options = test.List("CavitationOptions");
  for (std::size_t n = 0; n < std::min(names.size(), options.size()); ++n)
  {
    this->Options.emplace_back(names[n], options[n]);
  }
  this->Array = *tested;
  this->Scale = { scale[0], scale[1] };
  this->MinimumCp = test.Number("MinimumCp", 0);
  this->Velocity = test.Number("CavitationVelocity", NotANumber);
}
}
