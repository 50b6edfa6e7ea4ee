#include "Common/Core/ArrayRecord.h"

#include "Common/Core/Error.h"

#include <cmath>
#include <iomanip>

namespace wallflow
{
namespace
{
constexpr const char* Mark = "WallFlow:";

// How saved files spell each kind.
constexpr std::array FormWords{ "", " fluctuation", " variance", " fluctuation variance" };
constexpr std::array ScalingWords{ "", " scaled", " scaled grid-scaled" };
constexpr std::array UnitDoubtWords{ "", " reference-unknown", " unit-in-doubt", " unit-varies" };
constexpr std::array SourceWords{ "", " guessed", " guessed computed" };
}

ArrayRecord::Forms ArrayRecord::FormOf(bool fluctuation, bool variance)
{
  return static_cast<Forms>((fluctuation ? 1 : 0) + (variance ? 2 : 0));
}

ArrayRecord ArrayRecord::Derived(int lengthPower, int velocityPower, const Units& unit)
{
  ArrayRecord record = Of(Quantity::Derived).InUnit(unit);
  record.LengthPower = lengthPower;
  record.VelocityPower = velocityPower;
  return record;
}

ArrayRecord ArrayRecord::LessItsMean() const
{
  return this->With(&Self::Form, FormOf(true, this->IsVariance()));
}

ArrayRecord ArrayRecord::Squared() const
{
  ArrayRecord record = this->With(&Self::Form, FormOf(this->IsFluctuation(), true));
  record.LengthPower *= 2;
  record.VelocityPower *= 2;
  return record;
}

ArrayRecord ArrayRecord::Moment(Quantity moment, const Units& unit) const
{
  return this->As(moment).WithKnownUnit(unit).WithSource(Sources::Stage).WithChoice(false);
}

ArrayRecord ArrayRecord::InWallUnits(const Units& unit, bool withGrid, bool uniform) const
{
  ArrayRecord record = this->WithKnownUnit(unit).WithSource(Sources::Stage);
  record.What = this->IsPressure() ? Quantity::KinematicPressure : this->What;
  record.Scaling = withGrid ? Scalings::ValuesAndGrid : Scalings::Values;
  record.UnitDoubt = this->UnitDoubt == UnitDoubts::Unknown ? this->UnitDoubt : UnitDoubts::None;
  return uniform ? record : record.WithDoubt(UnitDoubts::Varies);
}

ArrayRecord ArrayRecord::MadeElsewhere(bool byFormula, bool afterStage, bool afterWallUnits) const
{
  // A mere hint in a name must not overrule a formula.
  const bool hint = byFormula && this->What == Quantity::Derived && !this->HasDimensions();
  ArrayRecord record = this->WithDoubt(afterWallUnits ? UnitDoubts::Unknown : UnitDoubts::None);
  record.What = hint ? Quantity::Unknown : this->What;
  record.Source = afterStage ? Sources::NameOfComputed : this->Source;
  record.Origin += afterStage ? " (computed)" : "";
  return record;
}

ArrayRecord ArrayRecord::As(Quantity quantity) const
{
  const QuantityInfo& info = InfoOf(quantity);
  ArrayRecord record = this->With(&Self::Form, FormOf(this->IsFluctuation(), info.IsMoment()));
  record.What = quantity;
  record.LengthPower = info.LengthPower;
  record.VelocityPower = info.VelocityPower;
  return record;
}

ArrayRecord ArrayRecord::AsPressure(bool coefficient, double reference) const
{
  ArrayRecord record = *this;
  record.What = coefficient ? Quantity::PressureCoefficient : Quantity::Pressure;
  record = this->IsPressure() ? record : record.As(record.What);
  if (coefficient || this->What == Quantity::PressureCoefficient)
  {
    record.Unit = { 1, coefficient && reference > 0 ? reference : 1 };
    record.UnitDoubt =
      this->UnitDoubt > UnitDoubts::NoReference ? this->UnitDoubt : UnitDoubts::None;
  }
  return coefficient && reference == 0 ? record.WithDoubt(UnitDoubts::NoReference) : record;
}

ArrayRecord ArrayRecord::WithKnownUnit(const Units& unit) const
{
  return this->InUnit(unit)
    .With(&Self::Scaling, Scalings::None)
    .With(&Self::UnitDoubt, UnitDoubts::None);
}

ArrayRecord ArrayRecord::WithKnownKind(int over) const
{
  return this->With(&Self::AveragedOver, over).With(&Self::MeanInDoubt, false);
}

ArrayRecord ArrayRecord::WithDoubt(UnitDoubts doubt) const
{
  return this->With(&Self::UnitDoubt, std::max(this->UnitDoubt, doubt));
}

bool ArrayRecord::IsPressure() const
{
  return RoleOf(this->What) == Quantity::Pressure;
}

bool ArrayRecord::Holds(Quantity quantity) const
{
  return RoleOf(this->What) == RoleOf(quantity);
}

bool ArrayRecord::HasQuantityOf(const ArrayRecord& other) const
{
  return this->Holds(other.What) && this->LengthPower == other.LengthPower &&
    this->VelocityPower == other.VelocityPower && this->IsVariance() == other.IsVariance();
}

bool ArrayRecord::IsRelatedTo(const ArrayRecord& other) const
{
  return this->Origin == other.Origin && this->IsFluctuation() == other.IsFluctuation();
}

double ArrayRecord::FactorTo(const FlowDescription& flow) const
{
  const double form = this->What == Quantity::Pressure
    ? 1 / flow.Fluid.DensityOrOne()
    : (this->What == Quantity::PressureCoefficient ? 0.5 : 1);
  return std::pow(form, this->IsVariance() ? 2 : 1) *
    std::pow(this->Unit.Length / flow.Scales.GridUnit.Length, this->LengthPower) *
    std::pow(this->Unit.Velocity / flow.Scales.GridUnit.Velocity, this->VelocityPower);
}

std::string ArrayRecord::ToText(bool onCells) const
{
  const auto word = [](const auto& words, auto kind) { return words[static_cast<int>(kind)]; };
  return Concat(Mark, " ", InfoOf(this->What).Word, " powers ", this->LengthPower, " ",
    this->VelocityPower, " units ", std::setprecision(17), this->Unit.Length, " ",
    this->Unit.Velocity, " averaged ", this->AveragedOver, word(FormWords, this->Form),
    word(ScalingWords, this->Scaling), onCells ? " on-cells" : "", this->Chosen ? " chosen" : "",
    word(SourceWords, this->Source), this->Interpolated ? " interpolated" : "",
    this->MeanInDoubt ? " kind-in-doubt" : "", word(UnitDoubtWords, this->UnitDoubt), " of ",
    this->Origin);
}

std::optional<ArrayRecord> ArrayRecord::FromText(const std::string& text, bool onCells)
{
  std::istringstream line(text);
  line.imbue(std::locale::classic());
  ArrayRecord record;
  std::string mark;
  std::string quantity;
  std::string word;
  line >> mark >> quantity >> word >> record.LengthPower >> record.VelocityPower >> word >>
    record.Unit.Length >> record.Unit.Velocity >> word >> record.AveragedOver;
  if (!line || mark != Mark || !(record.Unit.Length > 0 && record.Unit.Velocity > 0))
  {
    return {};
  }
  // Words of a later release are passed over.
  for (const QuantityInfo& info : Quantities)
  {
    record.What = quantity == info.Word ? info.What : record.What;
  }
  std::string facts;
  while (line >> word && word != "of")
  {
    facts += " " + word;
  }
  std::getline(line >> std::ws, record.Origin);

  const auto has = [&](const std::string& words)
  { return (facts + " ").find(words + " ") != std::string::npos; };
  const auto lastOf = [&](const auto& words)
  { return std::distance(std::find_if(words.rbegin(), words.rend(), has), words.rend()) - 1; };
  record.Form = static_cast<Forms>(lastOf(FormWords));
  record.Scaling = static_cast<Scalings>(lastOf(ScalingWords));
  record.UnitDoubt = static_cast<UnitDoubts>(lastOf(UnitDoubtWords));
  record.Source = static_cast<Sources>(lastOf(SourceWords));
  record.MeanInDoubt = has(" kind-in-doubt");
  record.Chosen = has(" chosen");
  record.Interpolated = has(" interpolated") || has(" on-cells") != onCells;
  return record;
}

std::string ArrayRecord::Describe() const
{
  std::vector<std::string> over;
  for (int bit = 0; bit < 4; ++bit)
  {
    if ((this->AveragedOver >> bit & 1) != 0)
    {
      over.push_back(bit < 3 ? std::string(1, AxisName(bit)) : "time");
    }
  }
  const char* whole = this->IsMean() ? "mean" : "snapshot";
  return Concat(this->IsVariance() ? "variance" : (this->IsFluctuation() ? "fluctuation" : whole),
    over.empty() ? "" : " over ", Join(over, " and "),
    this->What == Quantity::PressureCoefficient ? ", coefficient" : "",
    this->IsScaled() ? ", in wall units" : "",
    this->IsGuessed() && !this->Chosen ? ", by its name" : "");
}
}
