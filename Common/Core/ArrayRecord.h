#pragma once

#include "Common/Core/FlowDescription.h"
#include "Common/Core/Quantity.h"

#include <optional>

namespace wallflow
{
/**
 * What an array holds. Whoever makes an array writes this, and whoever uses it asks.
 *
 * A record is a value. Stages read its members, and get the record of a result from that of its
 * source by the methods here, so that what scaling or averaging does to a record is said once.
 * Only ArrayNames and FirstRelease, which make records from nothing, set members.
 */
struct ArrayRecord
{
  static constexpr int OverTime = 8;

  /// A variance is any second moment about the mean of the same Origin.
  enum class Forms
  {
    Whole,
    Fluctuation,
    Variance,
    VarianceOfFluctuation
  };
  /// What WallUnits has divided by Unit.
  enum class Scalings
  {
    None,
    Values,
    ValuesAndGrid
  };
  /// Why Unit may not undo a scaling, the gravest last.
  enum class UnitDoubts
  {
    None,
    NoReference, ///< a coefficient's reference velocity is unknown, and 1 stands in
    Unknown,     ///< another filter made the array after WallUnits
    Varies       ///< in space or time
  };
  /// Who says what the array holds.
  enum class Sources
  {
    Stage,
    Name,
    NameOfComputed ///< a filter that keeps no records made it, after a stage that does
  };

  Quantity What = Quantity::Unknown;
  int LengthPower = 0;
  int VelocityPower = 0;
  Forms Form = Forms::Whole;
  int AveragedOver = 0;     ///< 1 for x + 2 for y + 4 for z + OverTime; 0 for a snapshot
  bool MeanInDoubt = false; ///< it may be a snapshot after all
  /// The array that this one is a form of. Scaling, averaging and subtracting the mean keep it.
  std::string Origin;
  /// What the values were divided by. That of a coefficient is its reference velocity.
  Units Unit;
  Scalings Scaling = Scalings::None;
  UnitDoubts UnitDoubt = UnitDoubts::None;
  Sources Source = Sources::Stage;
  bool Chosen = false;       ///< the user gave it its role in FlowSetup
  bool Interpolated = false; ///< between points and cells

  /// A snapshot in the data's own unit.
  static ArrayRecord Of(Quantity quantity) { return ArrayRecord().As(quantity); }
  static ArrayRecord Derived(int lengthPower = 0, int velocityPower = 0, const Units& unit = {});

  ///@{
  /// The record of what a stage makes of the array.
  ArrayRecord Averaged(int over) const
  {
    return this->With(&Self::AveragedOver, this->AveragedOver | over);
  }
  ArrayRecord LessItsMean() const;
  ArrayRecord Squared() const;
  /// A second moment about this mean, which a stage has summed in `unit`.
  ArrayRecord Moment(Quantity moment, const Units& unit) const;
  ArrayRecord InWallUnits(const Units& unit, bool withGrid, bool uniform) const;
  ArrayRecord InUnit(const Units& unit) const { return this->With(&Self::Unit, unit); }
  ///@}

  ///@{
  /// The record once more is known of the same values.
  ArrayRecord As(Quantity quantity) const;
  /// Of an array that is known by its name alone: where in the pipeline it was made.
  ArrayRecord MadeElsewhere(bool byFormula, bool afterStage, bool afterWallUnits) const;
  /// `reference` is a coefficient's velocity, or 0 if that is unknown.
  ArrayRecord AsPressure(bool coefficient, double reference) const;
  ArrayRecord WithKnownUnit(const Units& unit) const;
  ArrayRecord WithKnownKind(int over) const;
  ArrayRecord WithDoubt(UnitDoubts doubt) const;
  ArrayRecord WithOrigin(const std::string& name) const { return this->With(&Self::Origin, name); }
  ArrayRecord WithSource(Sources source) const { return this->With(&Self::Source, source); }
  ArrayRecord WithChoice(bool chosen) const { return this->With(&Self::Chosen, chosen); }
  ArrayRecord AsInterpolated() const { return this->With(&Self::Interpolated, true); }
  ///@}

  bool IsMean() const { return this->AveragedOver != 0; }
  bool IsFluctuation() const { return this->Form == FormOf(true, this->IsVariance()); }
  bool IsVariance() const { return this->Form >= Forms::Variance; }
  bool IsScaled() const { return this->Scaling != Scalings::None; }
  bool UnitVaries() const { return this->UnitDoubt == UnitDoubts::Varies; }
  bool IsGuessed() const { return this->Source != Sources::Stage; }
  bool IsComputed() const { return this->Source == Sources::NameOfComputed; }
  bool HasDimensions() const { return this->LengthPower != 0 || this->VelocityPower != 0; }
  bool IsPressure() const;
  /// Every kind of pressure, or of a viscosity, counts as the same quantity.
  bool Holds(Quantity quantity) const;
  bool HasQuantityOf(const ArrayRecord& other) const;
  /// Whether both are forms of one field, or of one fluctuation.
  bool IsRelatedTo(const ArrayRecord& other) const;
  /// What the values must be multiplied by to be in the units of a flow's grid. A pressure becomes
  /// pressure over density.
  double FactorTo(const FlowDescription& flow) const;

  /// One line, and back. Text that is no record gives none. The line says where the array lay, so
  /// one that is read elsewhere has been interpolated.
  std::string ToText(bool onCells) const;
  static std::optional<ArrayRecord> FromText(const std::string& text, bool onCells);
  /// A few words for the user.
  std::string Describe() const;

private:
  using Self = ArrayRecord;
  static Forms FormOf(bool fluctuation, bool variance);
  template <typename Value>
  ArrayRecord With(Value ArrayRecord::*member, const Value& value) const
  {
    ArrayRecord record = *this;
    record.*member = value;
    return record;
  }
};
}
