#pragma once

#include <array>
#include <optional>
#include <string>

namespace wallflow
{
/// How an array or a column is named and drawn, in every chart, map and colour bar. It is looked up
/// by name alone, so any array of that name is taken to be that quantity.
struct QuantityStyle
{
  enum Traits
  {
    Signed = 1,          ///< its colour map is centred on 0, whatever the data's range
    Loss = 2,            ///< stored as positive, and drawn below 0
    Logarithmic = 4,     ///< its axis is
    Label = 8,           ///< it names things, each of which has a colour of its own
    CavitatesIfLow = 16, ///< its colours run from red to blue
    CavitatesIfHigh = 32 ///< its colours run from white, at 0, to red
  };

  std::string Title;
  std::string Symbol; ///< TeX, without dollars; empty if the title serves
  int Color = -1;     ///< 0xRRGGBB; -1 leaves it to ParaView
  int Flags = 0;

  bool Is(Traits trait) const { return (this->Flags & trait) != 0; }
  bool TellsCavitation() const { return this->Is(CavitatesIfLow) || this->Is(CavitatesIfHigh); }
  /// For a legend.
  std::string ShortLabel() const;
  /// For an axis or a colour bar.
  std::string LongLabel() const;
  std::optional<std::array<double, 3>> Rgb() const;
};

/// The table's entry, also for names that are built from one: in wall units (Plus), premultiplied,
/// a fluctuation, or a term in the budget of one stress. Any other name is its own title. Over the
/// `abscissa` of a similarity solution, a velocity and a temperature are scaled ones.
QuantityStyle StyleOf(const std::string& name, const std::string& abscissa = "");

/// A name as a label, in which VTK would take dollars for a formula and bars for a table.
std::string AsText(const std::string& name);
}
