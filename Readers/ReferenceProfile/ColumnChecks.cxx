#include "Readers/ReferenceProfile/ColumnChecks.h"

#include "Common/Core/Stencil.h"
#include "Readers/IO/InputFile.h"

#include <numeric>
#include <utility>

namespace wallflow
{
namespace
{
using Values = std::vector<double>;

// Heights in y+. Textbooks end the viscous sublayer at 5 and put the peak of uu at 15. The others
// are judgements, placed about those.
constexpr double ConductionTop = 2; ///< T+ = Pr y+ below it
constexpr double LinearTop = 2.5;   ///< U+ = y+ below it
constexpr double PowerLawTop = 3;   ///< each statistic is a power of y+ below it
constexpr double PeakHeight = 15;
constexpr Band ProductionHeights{ 9, 12 };
constexpr Band LogHeights{ 25, 100 };
constexpr std::array<double, 5> WallLawHeights{ LinearTop, 5, PeakHeight, 50, 300 };

// Rounding bounds, for tables of three or four digits.
constexpr double LowestYPlus = -1e-6;
constexpr double ProportionError = 2e-3; ///< as a share of the greatest y+
constexpr double EnergyError = 0.05;     ///< of k, against half the sum of the variances
constexpr Band SameReTau{ 0.99, 1.01 };

// All that follows is judgement. The last height of a table, in half gaps:
constexpr Band AtCentre{ 0.9, 1.005 };
constexpr Band AtFarWall{ 1.9, 2.005 };
constexpr Band AtCentreInGaps{ 0.48, 0.505 };
constexpr double OnCentre = 0.992; ///< so near that the last y+ confirms the header's Re_tau
constexpr double LeastReTau = 10;
constexpr Band NominalReTau{ 0.95, 1.05 }; ///< the true one over the header's

// A value over what a law of the wall gives.
constexpr Band OnLaw{ 0.9, 1.1 };
constexpr Band NamedOnLaw{ 0.3, 2.5 }; ///< roughness shifts U+, and unequal walls may share a u_tau
constexpr Band OnLawByHeader{ 0.5, 1.6 }; ///< enough to choose among the header's Re_tau
constexpr Band UnnamedInSublayer{ 0.97, 1.03 };
constexpr Band UnnamedInLogLayer{ 0.85, 1.15 };
constexpr std::size_t UnnamedColumnsSearched = 8;

// Powers of y+, from two heights at least this ratio apart. An rms of T has 1, and its variance 2.
constexpr double HeightRatio = 0.7;
constexpr double TemperatureGrowthError = 0.25;
constexpr Band RmsGrowth{ 0.7, 1.5 };
constexpr double LeastGrowthOfVv = 2.5; ///< v rms has 2, and vv 4

// Peaks, against the sizes in KnownStatistics.cxx.
constexpr double NamedSizeFactor = 4; ///< a name that states wall units is believed this far beyond
constexpr double UnusuallyLow = 0.8;
constexpr double OneSided = 0.1;  ///< a smaller share of the peak on the other side is noise
constexpr double LargestRate = 5; ///< a vorticity that is larger is in outer units
constexpr Band PossiblePressure{ 0.5, 2 }; ///< the variance, over the usual one
constexpr Band LikelyPressure{ 0.7, 1.5 };

// Peaks of the terms of a budget.
constexpr double LargestTerm = 2;               ///< one that is larger is in outer units
constexpr double LargestTermOfK = 0.4;          ///< a stress may have twice as much
constexpr double LargestLoneDissipation = 0.32; ///< of k; a larger one may be that of uu
constexpr double LeastProduction = 0.01;        ///< whose sign counts

constexpr const char* WrongSize = "the size is not that of this statistic in wall units";
constexpr const char* NoUnit = "nothing shows that it is in wall units";
constexpr const char* RmsOrVariance =
  "the name may mean an rms or a variance, and the other columns do not tell";
constexpr const char* NoOuterUnit =
  "its unit does not seem to be the half gap or the layer's thickness";

/// The row of the greatest y+ above 0 and up to a height; -1 if there is none.
Index RowBelow(const Values& yPlus, double height)
{
  Index best = -1;
  for (Index row = 0; row < Length(yPlus); ++row)
  {
    if (yPlus[row] > 0 && yPlus[row] <= height && (best < 0 || yPlus[row] > yPlus[best]))
    {
      best = row;
    }
  }
  return best;
}

/// U+ over what the law of the wall gives, at the lowest height that is not lost in rounding. NaN
/// if the rows start above the log layer.
double ShareOfWallLaw(const Values& yPlus, const Values& uPlus)
{
  for (const double height : WallLawHeights)
  {
    const Index row = RowBelow(yPlus, height);
    if (row >= 0 && std::isfinite(uPlus[row]))
    {
      // Reichardt's formula
      const double y = yPlus[row];
      return uPlus[row] /
        (std::log1p(0.41 * y) / 0.41 + 7.8 * (1 - std::exp(-y / 11) - y / 11 * std::exp(-y / 3)));
    }
  }
  return NotANumber;
}

/// True if the values turn back no more than so many times.
bool IsOrdered(const Values& values, int turnsAllowed)
{
  double direction = 0;
  std::size_t repeats = 0; // as in the rows of a field
  for (std::size_t row = 1; row < values.size(); ++row)
  {
    const double step = values[row] - values[row - 1];
    repeats += step == 0 ? 1 : 0;
    turnsAllowed -= step * direction < 0;
    direction = std::abs(step) > 0 ? step : direction;
  }
  return direction != 0 && turnsAllowed >= 0 && 2 * repeats < values.size();
}

/// y+ over a distance, if that is the same in every row; else 0.
double Proportion(const Values& yPlus, const Values& distance)
{
  const Index top = RowBelow(yPlus, Infinity);
  const double ratio = top < 0 ? 0 : yPlus[top] / distance[top];
  if (!(ratio >= 1 / AbsurdSize && ratio <= AbsurdSize))
  {
    return 0;
  }
  for (std::size_t row = 0; row < yPlus.size(); ++row)
  {
    if (std::abs(yPlus[row] - ratio * distance[row]) > ProportionError * yPlus[top])
    {
      return 0;
    }
  }
  return ratio;
}

void MeasureFromWall(Candidate& candidate, double origin, double sign)
{
  if (origin != 0)
  {
    for (double& value : candidate.Values)
    {
      value = sign * (value - origin);
    }
    candidate.Conversion += Concat(", from the wall at ", origin);
  }
}

/// Distances to the nearer wall of a gap from 0 to 2.
Values Folded(Values distance)
{
  for (double& value : distance)
  {
    value = std::min(value, 2 - value);
  }
  return distance;
}

bool EndsAtCentreOrWall(double last)
{
  return AtCentre.Holds(last) || AtFarWall.Holds(last);
}

/// Makes a coordinate the distance that y+ is proportional to, and gives the factor.
std::string FitDistance(
  Candidate& candidate, const Values& yPlus, const Values& stated, double& reTau)
{
  for (const auto& [origin, sign] : { std::pair(0, 1), { -1, 1 }, { 1, -1 } })
  {
    Candidate shifted = candidate;
    MeasureFromWall(shifted, origin, sign);
    const double ratio =
      std::max(Proportion(yPlus, shifted.Values), Proportion(yPlus, Folded(shifted.Values)));
    if (ratio == 0)
    {
      continue;
    }
    const double last = Peak(shifted.Values);
    const bool confirmed = std::any_of(stated.begin(), stated.end(),
      [&](double value) { return NominalReTau.Holds(ratio / value); });
    if (!candidate.ByUser && !confirmed &&
      (ratio < LeastReTau ||
        (candidate.Claim.Bare ? !EndsAtCentreOrWall(last) : AtCentreInGaps.Holds(last))))
    {
      return NoOuterUnit;
    }
    candidate = shifted;
    reTau = ratio;
    return "";
  }
  return "y+ is not proportional to it";
}

std::string TestDistanceAlone(Candidate& candidate)
{
  const auto [least, greatest] = FiniteRange(candidate.Values);
  if (AtCentre.Holds(-least) && greatest <= AtCentre.Most)
  {
    MeasureFromWall(candidate, -1, 1);
  }
  else if (least < 0)
  {
    return "the wall's position is not clear";
  }
  if (!IsOrdered(candidate.Values, 0))
  {
    return "the heights are not in order";
  }
  return candidate.Claim.Bare && !EndsAtCentreOrWall(Peak(candidate.Values)) ? NoOuterUnit : "";
}

/// Picks the stated Re_tau that fits the last y+, or that makes U+ equal y+ at the wall.
void AdoptStatedReTau(const Values& stated, ProfileDraft& draft)
{
  const Values* yPlus = draft.Find("YPlus");
  const Values* distance = draft.Find("Distance");
  const auto velocity = std::find_if(draft.Candidates.begin(), draft.Candidates.end(),
    [](const Candidate& candidate) { return candidate.Claim.Target == "UPlus"; });
  Values fitting;
  for (const double value : stated)
  {
    bool fits = yPlus ? AtCentre.Holds(Peak(*yPlus) / value) : distance != nullptr;
    if (fits && !yPlus && velocity != draft.Candidates.end() && velocity->Claim.WallUnits)
    {
      Candidate heights = draft.Mapped["Distance"];
      heights.Scale(value, "");
      fits = OnLawByHeader.Holds(ShareOfWallLaw(heights.Values, velocity->Values));
    }
    if (fits)
    {
      fitting.push_back(value);
    }
  }
  if (fitting.size() == 1)
  {
    draft.ReTau = fitting[0];
    draft.ReTauOrigin = "the header";
    if (!yPlus || Peak(*yPlus) < OnCentre * draft.ReTau)
    {
      draft.Warnings.Add(yPlus ? "Distance" : "YPlus", " rests on the header's Re_tau of ",
        draft.ReTau, ", which may be a nominal value. Set ReTau to confirm or correct it.");
    }
  }
}

void DeriveCoordinate(const std::string& target, const std::string& from, ProfileDraft& draft)
{
  if (draft.ReTau > 0 && draft.Find(from) && !draft.Find(target))
  {
    Candidate derived = draft.Mapped[from];
    const bool inner = target == "YPlus";
    derived.Scale(inner ? draft.ReTau : 1 / draft.ReTau, inner ? "times ReTau" : "over ReTau");
    draft.Mapped[target] = derived;
  }
}

bool FollowsWallLaw(const Values& y, const Values& u)
{
  const Index low = RowBelow(y, LinearTop);
  const Index high = RowBelow(y, LogHeights.Most);
  return low >= 0 && UnnamedInSublayer.Holds(u[low] / y[low]) && y[high] > LogHeights.Least &&
    UnnamedInLogLayer.Holds(ShareOfWallLaw({ y[high] }, { u[high] }));
}

/// Turns a logarithm of y+ into y+. The law of the wall settles a base that the name leaves open.
std::string UndoLogarithm(const std::vector<Candidate>& others, Candidate& heights)
{
  const auto velocity = std::find_if(others.begin(), others.end(),
    [](const Candidate& one) { return one.Claim.Target == "UPlus" && one.Claim.WallUnits; });
  std::vector<Candidate> fitting;
  for (const double base : { 10.0, std::exp(1.0) })
  {
    Candidate trial = heights;
    for (double& value : trial.Values)
    {
      value = std::pow(base, value);
    }
    trial.Conversion += base == 10 ? ", as a power of 10" : ", as a power of e";
    const Index row = RowBelow(trial.Values, LogHeights.Most);
    if (heights.Claim.Base == base ||
      (heights.Claim.Base < 0 && velocity != others.end() && row >= 0 &&
        OnLaw.Holds(ShareOfWallLaw({ trial.Values[row] }, { velocity->Values[row] }))))
    {
      fitting.push_back(trial);
    }
  }
  if (fitting.size() != 1)
  {
    return "nothing shows the logarithm's base";
  }
  heights = fitting[0];
  return "";
}

/// Applies the checks that the table of statistics names. Each returns its objection, if any.
struct StatisticChecker
{
  ProfileDraft& Draft;
  Values YPlus;

  /// n in values ~ y^n within the sublayer; NaN if the rows do not resolve it.
  double Growth(const Values& values) const
  {
    const Index high = RowBelow(this->YPlus, PowerLawTop);
    const Index low = high < 0 ? -1 : RowBelow(this->YPlus, HeightRatio * this->YPlus[high]);
    return low < 0 || !(values[high] / values[low] > 0)
      ? NotANumber
      : std::log(values[high] / values[low]) / std::log(this->YPlus[high] / this->YPlus[low]);
  }

  /// A name that states wall units is believed over a wider range, and without the buffer layer.
  std::string TestSize(const Statistic& row, const Candidate& candidate) const
  {
    const double peak = row.Sign != 0 ? std::abs(Peak(candidate.Values)) : Peak(candidate.Values);
    if (candidate.Claim.WallUnits)
    {
      const bool belowPeak = !this->YPlus.empty() && Peak(this->YPlus) < PeakHeight;
      const Band wider{ belowPeak ? 0 : row.Size.Least / NamedSizeFactor,
        NamedSizeFactor * row.Size.Most };
      return wider.Holds(peak) ? "" : WrongSize;
    }
    const bool thermal = std::string_view(row.Needs) == "TPlus"; // any size suits some Pr
    const bool otherUnits =
      thermal ? !this->SharesUnitOfMean(row, candidate.Values) : this->Draft.Refused("UPlus");
    return otherUnits || this->YPlus.empty() ? NoUnit : row.Size.Holds(peak) ? "" : WrongSize;
  }

  /// A table that also has the temperature in another unit may use that one for its fluctuations.
  bool SharesUnitOfMean(const Statistic& row, const Values& values) const
  {
    const Values* mean = this->Draft.Find("TPlus");
    const auto at = std::find(values.begin(), values.end(), Peak(values)) - values.begin();
    return mean && at < Length(values) && row.OverMean.Holds(std::abs(values[at] / (*mean)[at])) &&
      std::none_of(this->Draft.Candidates.begin(), this->Draft.Candidates.end(),
        [&](const Candidate& one)
        {
          return one.Claim.Target == "TPlus" && one.Source != this->Draft.Mapped["TPlus"].Source &&
            !Agree(*mean, one.Values);
        });
  }

  bool Varies(const char* property) const
  {
    const Values* ratio = this->Draft.Find(property);
    return ratio && !Agree(*ratio, Values(ratio->size(), 1.0));
  }

  std::string TestSemiLocal(const Values& heights) const
  {
    const Index row = RowBelow(this->YPlus, LinearTop);
    const bool fits = row < 0 || NamedOnLaw.Holds(heights[row] / this->YPlus[row]);
    return fits && Peak(heights) > LeastReTau && IsOrdered(heights, 1)
      ? ""
      : "it does not start out from the wall as y+ does";
  }

  std::string TestProperty(Candidate& candidate) const
  {
    // The parabola through the lowest rows, of which one may lie on the wall.
    Values heights = this->YPlus;
    std::array<double, 3> nodes{};
    std::array<double, 3> values{};
    for (std::size_t n = 0; n < nodes.size() && heights.size() >= nodes.size(); ++n)
    {
      const auto lowest = std::min_element(heights.begin(), heights.end());
      values[n] = candidate.Values[lowest - heights.begin()];
      nodes[n] = std::exchange(*lowest, Infinity);
    }
    const StencilWeights weights = PolynomialWeights(nodes.data(), 3, 0, 0);
    const double wall = nodes[0] > LinearTop
      ? NotANumber
      : std::inner_product(values.begin(), values.end(), weights.begin(), 0.0);
    if (!(FiniteRange(candidate.Values).first > 0) || wall <= 0)
    {
      return "it is not positive";
    }
    if (candidate.Claim.WallUnits)
    {
      return OnLaw.Excludes(wall) ? "it is not 1 at the wall" : "";
    }
    if (SameReTau.Excludes(wall) || (nodes[0] == 0 && std::isfinite(wall) && wall != 1))
    {
      candidate.Scale(1 / wall, "over its value at the wall");
    }
    return std::isfinite(wall) ? "" : "the rows do not show its value at the wall";
  }

  std::string TestVelocity(const Statistic& row, const Candidate& candidate)
  {
    const double share = ShareOfWallLaw(this->YPlus, candidate.Values);
    if (std::isnan(share))
    {
      return candidate.Claim.WallUnits ? this->TestSize(row, candidate) : NoUnit;
    }
    // An rms or a skewness may meet the law at one height, but does not keep growing with it.
    const Index upper = RowBelow(this->YPlus, LogHeights.Most);
    const bool grows = upper < 0 ||
      !(ShareOfWallLaw({ this->YPlus[upper] }, { candidate.Values[upper] }) < NamedOnLaw.Least);

    if (!grows || !(candidate.Claim.WallUnits ? NamedOnLaw : OnLaw).Holds(share))
    {
      return "it does not follow the law of the wall, from U+ = y+ on";
    }
    // The law holds for one viscosity.
    if (!OnLaw.Holds(share) && !this->Varies("DensityRatio") && !this->Varies("ViscosityRatio") &&
      !this->Draft.Find("YStar"))
    {
      this->Draft.Warnings.Add("Near the wall ", Quoted(candidate.Source), " is ",
        std::round(100 * share), " % of the law of the wall. It is mapped as its name says.");
    }
    return "";
  }

  std::string TestTemperature(Candidate& candidate) const
  {
    const Values& values = candidate.Values;
    const Index top = RowBelow(this->YPlus, LogHeights.Most);
    const Index middle = top < 0 ? -1 : RowBelow(this->YPlus, this->YPlus[top] / 2);
    if (middle < 0 || !(values[top] / values[middle] > 1) ||
      std::abs(this->Growth(values) - 1) > TemperatureGrowthError)
    {
      return "it does not grow from 0 at the wall, as T+ does";
    }
    if (values[top] < 0)
    {
      candidate.Scale(-1, "negated");
    }
    const Index low = RowBelow(this->YPlus, ConductionTop);
    const bool conducts =
      low >= 0 && OnLaw.Holds(values[low] / this->YPlus[low] / this->Draft.Prandtl);
    return candidate.Claim.WallUnits || conducts ? "" : NoUnit;
  }

  std::string TestSlope(Candidate& candidate) const
  {
    const auto row = std::min_element(this->YPlus.begin(), this->YPlus.end()) - this->YPlus.begin();
    if (this->YPlus.empty() || this->YPlus[row] > PowerLawTop)
    {
      return candidate.Claim.WallUnits && this->Draft.Find("UPlus") ? "" : NoUnit;
    }
    if (OnLaw.Holds(candidate.Values[row] / this->Draft.ReTau))
    {
      candidate.Scale(1 / this->Draft.ReTau, "over ReTau");
    }
    return OnLaw.Holds(candidate.Values[row]) ? "" : "it is not 1 at the wall";
  }

  /// Roots pp or tt if it is a variance: by its growth, or else as the velocities are given.
  bool SettleDoubledName(Candidate& candidate) const
  {
    std::set<double> powers;
    for (const char* target : { "uuPlus", "vvPlus", "wwPlus" })
    {
      powers.insert(this->Draft.Find(target) ? this->Draft.Mapped.at(target).Claim.Power : 0);
    }
    const double growth = candidate.Claim.Target == "TRmsPlus" ? this->Growth(candidate.Values) : 0;
    const bool variance = growth > RmsGrowth.Least ? growth > RmsGrowth.Most : powers.count(1) > 0;
    // A rough line for the peak of the pressure's variance, which may speak for the other reading.
    const double usual = 2.4 * std::log(Peak(this->YPlus)) - 8.5;
    const auto share = [&](bool as)
    { return std::pow(Peak(candidate.Values), as ? 1 : 2) / usual; };
    const bool contrary = candidate.Claim.Target == "PressureRmsPlus" &&
      !PossiblePressure.Holds(share(variance)) && LikelyPressure.Holds(share(!variance));
    candidate.Raise(variance ? 0.5 : 1);
    return !contrary && (growth > RmsGrowth.Least || powers.count(1) != powers.count(2));
  }

  std::string TestPeak(const Statistic& row, Candidate& candidate)
  {
    const Meaning& claim = candidate.Claim;
    if (claim.Doubled && claim.Power != 1 && !this->SettleDoubledName(candidate))
    {
      return RmsOrVariance;
    }
    if (row.Test == Check::Rate && !claim.WallUnits && this->Draft.ReTau > 0 &&
      Peak(candidate.Values) > LargestRate)
    {
      candidate.Scale(1 / this->Draft.ReTau, "over ReTau");
    }
    // The variances of u and w grow as y^2 and that of v as y^4. This tells an rms from a variance,
    // and the wall-normal component from the spanwise one.
    const double growth = this->Growth(candidate.Values);
    if (row.Growth.Excludes(growth))
    {
      return "the growth from the wall contradicts the name: an rms for a variance or the reverse, "
             "or another wall-normal axis";
    }
    std::string objection = this->TestSize(row, candidate);
    const double peak = Peak(candidate.Values);
    const bool unusual = row.Growth.Most < Infinity && std::isnan(growth) &&
      !Band{ UnusuallyLow * row.Size.Least, row.Size.Most }.Holds(peak);
    const bool lone =
      claim.Target == "vvPlus" && growth < LeastGrowthOfVv && !this->Draft.Find("uuPlus");
    if (!objection.empty() || (claim.Doubled && (unusual || lone)))
    {
      return objection.empty() ? RmsOrVariance : objection;
    }
    if (unusual)
    {
      this->Draft.Warnings.Add(Quoted(candidate.Source), " gives ", row.Target,
        " an unusual peak of ", peak, ". Check whether it is an rms or a variance.");
    }
    // Across a whole channel the sign changes, and then tells nothing.
    const auto [least, greatest] = FiniteRange(candidate.Values);
    if (row.Sign * peak < 0 && std::min(-least, greatest) < OneSided * std::abs(peak))
    {
      candidate.Scale(-1, "negated");
      this->Draft.Warnings.Add("By its name ", Quoted(candidate.Source), " would give ", row.Target,
        " the wrong sign. Its sign is reversed, as it is ", row.Sign < 0 ? "negative" : "positive",
        " next to a wall.");
    }
    return claim.Target == "kPlus" ? this->TestEnergy(candidate.Values) : "";
  }

  std::string TestEnergy(const Values& energy) const
  {
    const auto row = std::max_element(energy.begin(), energy.end()) - energy.begin();
    double sum = 0;
    for (const char* target : { "uuPlus", "vvPlus", "wwPlus" })
    {
      sum += this->Draft.Find(target) ? (*this->Draft.Find(target))[row] : NotANumber;
    }
    return std::abs(2 * energy[row] / sum - 1) > EnergyError
      ? "it is not half the sum of the variances"
      : "";
  }

  std::string Test(const Statistic& row, Candidate& candidate)
  {
    if (row.Test == Check::SemiLocal || row.Test == Check::Property)
    {
      return row.Test == Check::Property ? this->TestProperty(candidate)
                                         : this->TestSemiLocal(candidate.Values);
    }
    if (IsStress(row.Target) && !candidate.Claim.Weighted && this->Varies("DensityRatio"))
    {
      const Values& density = *this->Draft.Find("DensityRatio");
      std::transform(density.begin(), density.end(), candidate.Values.begin(),
        candidate.Values.begin(), std::multiplies<>());
      candidate.Conversion += ", times DensityRatio";
    }
    // Files write 0 where a statistic is undefined, at the wall and in the free stream.
    Values defined = candidate.Values;
    defined.erase(std::remove(defined.begin(), defined.end(), 0.0), defined.end());
    const double measure =
      row.Test == Check::Small ? std::abs(Peak(defined)) : FiniteRange(defined).first;
    return row.Test == Check::Velocity                     ? this->TestVelocity(row, candidate)
      : row.Test == Check::Temperature                     ? this->TestTemperature(candidate)
      : row.Test == Check::Slope                           ? this->TestSlope(candidate)
      : row.Test == Check::Peak || row.Test == Check::Rate ? this->TestPeak(row, candidate)
      : row.Size.Holds(measure)                            ? ""
                                                           : WrongSize;
  }
};

/// Judgements: what tells one budget from another, in wall units. Pressure moves energy from uu to
/// vv and ww, and adds none to k. Budgets of 2k and of half a stress fit no line.
struct Budget
{
  const char* Stress;
  Band Production;  ///< the size of its peak
  Band Dissipation; ///< likewise
  Band Pressure;    ///< its integral over that of production, or else dissipation
};
constexpr std::array<Budget, 5> Budgets{ { { "k", { 0.16, 0.28 }, { 0.08, 0.4 }, { -0.15, 0.15 } },
  { "uu", { 0.32, 0.56 }, { 0.16, 0.7 }, { -1, -0.15 } },
  { "vv", { 0, 0.005 }, { 0.013, 0.05 }, { 0.5, 1.5 } },
  { "ww", { 0, 0.005 }, { 0.06, 0.2 }, { 0.5, 1.5 } },
  { "uv", { 0.05, 0.15 }, { 0, 0.03 }, { -1.5, -0.5 } } } };

/// The terms of one budget, in wall units.
struct BudgetTerms
{
  std::vector<Candidate*> Columns;
  Values YPlus;

  /// NaN if the term is absent.
  double PeakOf(const std::string& term) const
  {
    const auto found = std::find_if(this->Columns.begin(), this->Columns.end(),
      [&](const Candidate* column) { return column->Claim.Target == term; });
    return found == this->Columns.end() ? NotANumber : Peak((*found)->Values);
  }

  /// Over y+, of all terms whose name holds a word; NaN if there is none.
  double Integral(const char* word) const
  {
    std::optional<double> sum;
    for (const Candidate* column : this->Columns)
    {
      const bool counts = column->Claim.Target.find(word) != std::string::npos;
      for (std::size_t row = 1; counts && row < this->YPlus.size(); ++row)
      {
        const double part = (column->Values[row] + column->Values[row - 1]) *
          std::abs(this->YPlus[row] - this->YPlus[row - 1]);
        sum = sum.value_or(0) + (std::isfinite(part) ? part : 0);
      }
    }
    return sum.value_or(NotANumber);
  }

  /// A term that is absent contradicts nothing, but without a name some must speak for the budget.
  bool Fit(const Budget& budget, bool named, bool besideOthers) const
  {
    const double production = std::abs(this->PeakOf("ProductionPlus"));
    const double dissipation = std::abs(this->PeakOf("DissipationPlus"));
    const bool produced = budget.Production.Least > 0;
    const double pressure = this->Integral("Pressure") /
      (produced ? this->Integral("Production") : std::abs(this->Integral("Dissipation")));
    const bool shown = budget.Stress[0] == 'k'
      ? production > 0 || (besideOthers && dissipation < LargestLoneDissipation)
      : !std::isnan(pressure);
    return !budget.Production.Excludes(production) && !budget.Dissipation.Excludes(dissipation) &&
      (shown || named) &&
      (!budget.Pressure.Excludes(pressure) || (named && budget.Stress[0] != 'k'));
  }
};

/// Gives a term its name and sign in a budget, or returns an objection.
std::string PlaceInBudget(
  const BudgetTerms& terms, std::string stress, bool reversed, Candidate& term)
{
  std::string& target = term.Claim.Target;
  stress = stress == "k" ? "" : stress;
  if (target == "DissipationPlus" ? (Peak(term.Values) < 0) != (stress == "uv") : reversed)
  {
    term.Scale(-1, "negated");
  }
  // In k the pressure has no strain, and in uu and ww no transport.
  if (target == "VelocityPressure" && stress.find('v') == std::string::npos)
  {
    target = stress.empty() ? "PressureTransportPlus" : "PressureStrainPlus";
  }
  const bool spreads = target == "TurbulentTransportPlus" || target == "ViscousDiffusionPlus";
  const Index row = RowBelow(terms.YPlus, ProductionHeights.Most);
  const bool unchecked =
    stress.empty() && target != "DissipationPlus" && std::isnan(terms.PeakOf("ProductionPlus"));
  return target == "VelocityPressure" ? "it is the sum of pressure strain and pressure transport"
    : unchecked || std::abs(Peak(term.Values)) > (stress.empty() ? 1 : 2) * LargestTermOfK
    ? "this does not look like a budget in wall units"
    : spreads && (stress.empty() || stress == "uu") && row >= 0 &&
      terms.YPlus[row] > ProductionHeights.Least && term.Values[row] > 0
    ? "transport should carry energy away from the peak of production, but the sign is positive"
    : "";
}
}

void GuessUnnamedColumns(const std::vector<Column>& columns, ProfileDraft& draft)
{

  const std::size_t count = std::min(columns.size(), UnnamedColumnsSearched);
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t y = 0; y < count; ++y)
  {
    for (std::size_t u = 0; u < count && IsOrdered(columns[y].Values, 0); ++u)
    {
      if (FollowsWallLaw(columns[y].Values, columns[u].Values))
      {
        pairs.emplace_back(y, u);
      }
    }
  }
  if (pairs.size() != 1)
  {
    return;
  }
  const auto add = [&](const char* symbol, const Column& column) {
    draft.Candidates.push_back({ MeaningOf(symbol), column.Name, column.Values, "", false });
  };
  const Column& yPlus = columns[pairs[0].first];
  add("y+", yPlus);
  add("U+", columns[pairs[0].second]);
  for (std::size_t y = 0; y < count; ++y)
  {
    if (AtCentre.Holds(Peak(columns[y].Values)) && Proportion(yPlus.Values, columns[y].Values) > 0)
    {
      add("y", columns[y]);
    }
  }
}

void MapCoordinates(const std::vector<double>& stated, ProfileDraft& draft)
{
  draft.Choose("YPlus",
    [&](Candidate& candidate) -> std::string
    {
      if (std::string objection =
            candidate.Claim.Base != 0 ? UndoLogarithm(draft.Candidates, candidate) : "";
          !objection.empty())
      {
        return objection;
      }
      if (FiniteRange(candidate.Values).first < LowestYPlus)
      {
        return "a wall distance cannot be negative";
      }
      return IsOrdered(candidate.Values, 1) ? "" : "the heights are not in order";
    });

  const Values* yPlus = draft.Find("YPlus");
  double measured = 0;
  const auto test = [&](Candidate& candidate) {
    return yPlus ? FitDistance(candidate, *yPlus, stated, measured) : TestDistanceAlone(candidate);
  };
  draft.Choose("Distance", test);
  if (draft.Find("Distance") && draft.Mapped["Distance"].ByUser)
  {
    test(draft.Mapped["Distance"]);
  }

  if (draft.Find("Distance") && measured > 0)
  {
    if (draft.ReTau == 0)
    {
      draft.ReTau = measured;
      draft.ReTauOrigin = "y+ over the distance";
    }
    else if (!SameReTau.Holds(draft.ReTau / measured))
    {
      draft.Warnings.Add("ReTau is set to ", draft.ReTau, ", but the columns give ", measured, ".");
    }
  }
  else if (draft.ReTau == 0)
  {
    AdoptStatedReTau(stated, draft);
  }
  DeriveCoordinate("YPlus", "Distance", draft);
  DeriveCoordinate("Distance", "YPlus", draft);
}

void MapStatistics(ProfileDraft& draft)
{
  StatisticChecker checker{ draft, draft.Find("YPlus") ? *draft.Find("YPlus") : Values() };
  for (const Statistic& row : Statistics())
  {
    if (row.Test != Check::Coordinate && row.Test != Check::Budget)
    {
      draft.Choose(row.Target, [&](Candidate& candidate) { return checker.Test(row, candidate); });
    }
  }
  for (const Statistic& row : Statistics())
  {
    for (const std::string_view needed : Split(row.Needs, " "))
    {
      if (draft.Refused(std::string(needed)))
      {
        draft.Withdraw(row.Target, Concat("the column for ", needed, " failed its check"));
      }
    }
    if (row.Test == Check::Small && !draft.Find("UPlus") && !draft.Find("uuPlus") &&
      !draft.Find("vvPlus") && !draft.Find("wwPlus"))
    {
      draft.Withdraw(row.Target, NoUnit);
    }
  }
}

void MapBudgets(ProfileDraft& draft)
{
  std::map<std::string, BudgetTerms> groups; // by the stress in their names, if any
  for (Candidate& candidate : draft.Candidates)
  {
    if (candidate.Claim.Test == Check::Budget)
    {
      groups[candidate.Claim.Stress].Columns.push_back(&candidate);
    }
  }
  std::map<std::string, std::string> objections; // by column
  for (auto& group : groups)
  {
    BudgetTerms& terms = group.second;
    terms.YPlus = draft.Find("YPlus") ? *draft.Find("YPlus") : Values();
    const bool outer = draft.ReTau > 0 &&
      std::any_of(terms.Columns.begin(), terms.Columns.end(),
        [](const Candidate* term)
        { return !term->Claim.WallUnits && std::abs(Peak(term->Values)) > LargestTerm; });
    for (std::size_t n = 0; outer && n < terms.Columns.size(); ++n)
    {
      terms.Columns[n]->Scale(1 / draft.ReTau, "over ReTau");
    }
    const auto budget = std::find_if(Budgets.begin(), Budgets.end(),
      [&](const Budget& one)
      {
        return (group.first.empty() || group.first == one.Stress) &&
          terms.Fit(one, !group.first.empty() && group.first != "k",
            draft.Find("kPlus") || draft.Find("UPlus"));
      });
    const std::string stress = budget == Budgets.end() ? "" : budget->Stress;
    // Some give the budget of -uv, as every pipe's does.
    const bool reversed =
      (stress == "uv" ? 1 : -1) * terms.PeakOf("ProductionPlus") > LeastProduction;
    for (Candidate* term : terms.Columns)
    {
      objections[term->Source] = stress.empty() || (reversed && stress != "uv")
        ? "this does not look like the budget of k, uu, vv, ww or uv in wall units"
        : PlaceInBudget(terms, stress, reversed, *term);
    }
    for (Candidate* term : terms.Columns)
    {
      term->Claim.Target.insert(0, stress == "k" ? "" : stress);
    }
  }
  for (const Candidate& term : std::vector(draft.Candidates))
  {
    const bool vanishes = FindTarget(term.Claim.Target).empty() && objections[term.Source].empty();
    if (term.Claim.Test == Check::Budget ? !vanishes : term.ByUser)
    {
      draft.Choose(term.Claim.Target, [&](const Candidate& one) { return objections[one.Source]; });
    }
  }
}
}
