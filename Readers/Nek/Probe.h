#pragma once

#include "Readers/Nek/Layout.h"

namespace wallflow::nek
{
/// A small grid on which to look at a step, in double precision and on the caller's thread.
class Probe
{
public:
  Probe(const Layout& layout, const GridPositions& positions)
    : Points{ {}, { Length(positions[0]), Length(positions[1]), Length(positions[2]) } }
    , Located(layout.Locate(positions))
  {
  }

  /// Laid out over Points, with the velocity's three components interleaved. Empty if the step
  /// lacks the field, or if a value is not finite.
  std::vector<double> Read(const Step& step, const std::string& name) const
  {
    if (!step.First().Find(name))
    {
      return {};
    }
    const int components = name == Velocity ? 3 : 1;
    std::vector<double> values(this->Points.Count() * components);
    FieldSource::Target target{ name, { values.data(), Precision::Double, components } };
    this->Located->Read(step, this->Points, target, false);
    values.resize(target.Suspect ? 0 : values.size());
    return values;
  }

  Box Points;

private:
  std::unique_ptr<Sampler> Located;
};
}
