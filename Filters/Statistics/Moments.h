#pragma once

#include "Filters/Derivatives/Gradient.h"
#include "Filters/Grid/Accumulator.h"
#include "Filters/Grid/Bins.h"

namespace wallflow
{
/**
 * An accumulator of fields, weighted by fluid volume: means and central moments over the averaged
 * axes and over snapshots.
 *
 * The variables are the components of some fields, in order, and then perhaps the nine of the first
 * field's gradient. A sample at which a field is not finite is left out. Its neighbours, whose
 * gradient needs it, are left out of the gradient's moments alone.
 */
class Moments : public Accumulator
{
public:
  /// `variables` counts the fields' components.
  Moments(const Bins& bins, int variables, const std::vector<Product>& products = {},
    const std::optional<DerivativeMethod>& gradient = {});

  /// Adds a box that this rank holds. Collective if there is a gradient.
  void AddBox(const FlowGrid& grid, const std::vector<Field>& fields, const Box& box);
  /// Adds what every rank owns. `prepare` gets the sums of the whole snapshot before they are
  /// merged, and may change them. Returns whether this rank has left any sample out. Collective.
  bool AddSnapshot(const FlowGrid& grid, const std::vector<Field>& fields,
    const std::function<void(Accumulator&)>& prepare = {});

  const Bins& Binning() const { return this->Places; }
  /// The variable du_i/dx_j.
  int Gradient(int i, int j) const { return this->FieldVariables + 3 * i + j; }

private:
  void ChooseReferences(const FlowGrid& grid, const std::vector<Field>& fields, const Box& box);

  Bins Places;
  int FieldVariables;
  std::optional<DerivativeMethod> Method;
};

/// Adds a constant to a variable in all samples so far.
void Shift(Accumulator& sums, int variable, double amount);
}
