#include "Filters/Checks/Components.h"

#include <cctype>

namespace wallflow
{
namespace
{
// Judgements. The right staggering leaves less than these shares of the next one's squared
// divergence, and of the squares of the terms:
constexpr double ShareOfRival = 0.02;
constexpr double ShareOfTerms = 0.025;
/// The right order leaves less than this share of the stored one's, and of its own terms. Central
/// differences of a spectral solver's field leave some per cent; a wrong order leaves a half.
constexpr double ShareOfStoredOrder = 0.1;
/// An order with fewer changes is preferred unless its squared divergence is this many times more.
constexpr double EqualOrders = 2;
/// Rounding bound: less than this share of the terms' squares is no divergence.
constexpr double DivergenceRounding = 1e-8;
/// Judgement: in fewer samples, as among the holes of a measurement, noise fits one of the many
/// readings by chance.
constexpr double FewestSamples = 30;
/// Judgement: turbulence has two to four times the energy along the stream that it has across it.
constexpr double StreamwiseEnergy = 1.5;

constexpr int Factors = 10; ///< nine derivatives, and 1
constexpr std::array<const char*, 3> StaggeringNames{ "None", "Upper Faces", "Lower Faces" };
/// By the number of components that change places.
constexpr std::array<std::array<int, 3>, 6> Orders{ { { 0, 1, 2 }, { 2, 1, 0 }, { 0, 2, 1 },
  { 1, 0, 2 }, { 1, 2, 0 }, { 2, 0, 1 } } };

/// A stored component as ParaView's Calculator spells it; empty if there is none.
std::string Variable(const VelocityNames& names, int c)
{
  const std::string name = names.Vector.empty() ? names.Scalars[c] : names.Vector + '_' + "XYZ"[c];
  const bool plain = std::all_of(name.begin(), name.end(),
    [](unsigned char letter) { return std::isalnum(letter) || letter == '_'; });
  return plain ? name : '"' + name + '"';
}

std::string HowToReorder(const VelocityReading& reading, const VelocityNames& names)
{
  std::vector<std::string> settings;
  std::string formula;
  for (int axis = 0; axis < 3; ++axis)
  {
    const int c = reading.Component[axis];
    settings.push_back(Concat(
      "Velocity", "XYZ"[axis], " to '", names.Scalars[c].empty() ? "None" : names.Scalars[c], "'"));
    if (const std::string variable = Variable(names, c); !variable.empty())
    {
      formula += Concat(axis == reading.Reversed ? "-" : (formula.empty() ? "" : "+"), variable,
        "*", "ijk"[axis], "Hat");
    }
  }
  return names.Vector.empty() && reading.Reversed < 0
    ? "Set " + Join(settings, ", ") + "."
    : "Before FlowSetup, put a Calculator with the formula " + formula +
      " and set Velocity to its result.";
}
}

void DivergenceSums::Add(const Gradients& gradients)
{
  double* sum = this->Sums.data();
  for (const auto& gradient : gradients)
  {
    std::array<double, Factors> factors{};
    std::copy(gradient.begin(), gradient.end(), factors.begin());
    factors.back() = 1;
    for (const double first : factors)
    {
      for (const double second : factors)
      {
        *sum++ += first * second;
      }
    }
  }
}

DivergenceSums::Squares DivergenceSums::SquaresOf(
  const VelocityReading& reading, int staggering) const
{
  const auto sum = [&](int first, int second)
  { return this->Sums[(staggering * Factors + first) * Factors + second]; };
  constexpr int one = Factors - 1;
  const auto aboutMeans = [&](int first, int second)
  { return sum(first, second) - sum(first, one) * sum(second, one) / sum(one, one); };
  Squares squares;
  for (int a = 0; a < 3; ++a)
  {
    const int term = 3 * a + reading.Component[a];
    squares.Terms += sum(term, term);
    squares.TermVariation += aboutMeans(term, term);
    for (int b = 0; b < 3; ++b)
    {
      const double sign = (a == reading.Reversed) == (b == reading.Reversed) ? 1 : -1;
      squares.Divergence += sign * sum(term, 3 * b + reading.Component[b]);
      squares.DivergenceVariation += sign * aboutMeans(term, 3 * b + reading.Component[b]);
    }
  }
  return squares;
}

double DivergenceSums::LeastDivergence(const VelocityReading& reading) const
{
  return std::min({ this->SquaresOf(reading, 0).Divergence, this->SquaresOf(reading, 1).Divergence,
    this->SquaresOf(reading, 2).Divergence });
}

std::optional<VelocityReading> DivergenceSums::OtherOrder() const
{
  const double stored = this->LeastDivergence({});
  std::optional<VelocityReading> best;
  double least = Infinity;
  // Reversing all components changes no divergence, so y is suspected first, as of an image.
  for (const int reversed : { -1, 1, 2, 0 })
  {
    for (const std::array<int, 3>& order : Orders)
    {
      const VelocityReading reading{ order, reversed, {} };
      const Squares central = this->SquaresOf(reading, 0);
      const double rounding = DivergenceRounding * central.Terms;
      const double divergence = std::max(this->LeastDivergence(reading), rounding);
      // The terms' means may cancel by chance, so they must vary, and their variations cancel too.
      double variation = Infinity;
      for (int staggering = 0; staggering < 3; ++staggering)
      {
        variation = std::min(variation, this->SquaresOf(reading, staggering).DivergenceVariation);
      }
      const bool telling = central.TermVariation > rounding + DivergenceRounding * stored &&
        variation < ShareOfStoredOrder * central.TermVariation;
      if (telling && divergence < ShareOfStoredOrder * std::min(stored, central.Terms) &&
        EqualOrders * divergence < least)
      {
        best = reading;
        least = divergence;
      }
    }
  }
  return best;
}

std::optional<VelocityReading> DivergenceSums::Judge() const
{
  if (this->Sums[Factors * Factors - 1] < FewestSamples)
  {
    return {};
  }
  const double storedTerms = this->SquaresOf({}, 0).Terms;
  const bool fits = this->LeastDivergence({}) <= ShareOfStoredOrder * storedTerms;
  const std::optional<VelocityReading> other = fits ? std::nullopt : this->OtherOrder();
  VelocityReading reading = other.value_or(VelocityReading());

  std::array<double, 3> divergence{};
  for (int staggering = 0; staggering < 3; ++staggering)
  {
    divergence[staggering] = this->SquaresOf(reading, staggering).Divergence;
  }
  const double terms = this->SquaresOf(reading, 0).Terms;
  const auto best = std::min_element(divergence.begin(), divergence.end()) - divergence.begin();
  const double rival = std::min(divergence[(best + 1) % 3], divergence[(best + 2) % 3]);
  if (divergence[best] < ShareOfRival * rival && divergence[best] < ShareOfTerms * terms &&
    rival > DivergenceRounding * terms)
  {
    reading.Faces = static_cast<Staggering>(best);
  }
  return other || reading.Faces ? std::optional(reading) : std::nullopt;
}

void ReportReading(
  const VelocityReading& found, Staggering stated, const VelocityNames& names, Messages& warnings)
{
  if (!found.IsAsStored())
  {
    warnings.Add("The velocity is divergence-free only with ",
      found.Component == Orders[0] ? Concat("its component along ", AxisName(found.Reversed),
                                       " reversed, as in a mirrored image")
                                   : "its components swapped, as when arrays are stored transposed",
      ". As it stands, all its derivatives are wrong. ", HowToReorder(found, names));
  }
  if (found.Faces && *found.Faces != stated)
  {
    const char* name = StaggeringNames[static_cast<int>(*found.Faces)];
    warnings.Add("The velocity is divergence-free only with Staggering on '", name,
      "', but that is on '", StaggeringNames[static_cast<int>(stated)],
      "'. Its components are then misplaced by half a cell. Set Staggering to '", name, "'.");
  }
}

void CheckGuessedStream(int stream, int span, const Vector3& energy, Messages& warnings)
{
  if (energy[span] > StreamwiseEnergy * energy[stream])
  {
    warnings.Add("The Poiseuille flow is added along ", AxisName(stream),
      ", but the stored velocity has more energy along ", AxisName(span),
      ", as if that were the stream. Set Streamwise.");
  }
}
}
