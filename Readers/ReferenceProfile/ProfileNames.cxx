#include "Readers/ReferenceProfile/ProfileNames.h"

#include <cmath>
#include <map>
#include <set>

namespace wallflow
{
namespace
{
constexpr std::size_t LongestName = 200; ///< judgement: bounds the work on any text

/// The spellings that "rms:u" and the like stand for, with @ and & for its letters.
const std::map<std::string_view, std::string_view> Families{
  { "rms",
    "@' @rms rms@ @'rms rms@' @rms' sqrt@@ sqrt@'@' sqrt@'2 sigma@ rmsf@ rmsf@@ rms@@ @@rms" },
  { "var", "@@ @'@' @@' r@@ @'2 @2 @rms2 var@ var@' @var @variance @p@p" },
  { "cov", "@& &@ @'&' &'@' @&' r@& cov@& @p&p" },
  { "skew", "s@ s@' skew@ skew@' @skew skewness@ @skewness" },
  { "flat", "f@ f@' flat@ flat@' @flat flatness@ @flatness kurt@ @kurt kurtosis@ @kurtosis" }
};

std::map<std::string, Meaning> DefineSymbols()
{
  std::map<std::string, Meaning> symbols;
  for (const Statistic& row : Statistics())
  {
    const bool rms = std::string_view(row.Target).find("Rms") != Nowhere;
    for (const std::string_view name : Split(row.Names, " "))
    {
      const std::size_t mark = name.find_first_of(":=");
      const std::string_view family = name.substr(0, mark == Nowhere ? 0 : mark);
      const std::string_view part = name.substr(mark + 1);
      std::string spellings(mark != Nowhere && name[mark] == ':' ? Families.at(family) : part);
      Rewrite(
        spellings, Concat("@>", family == "cov" ? part.substr(0, 1) : part, "|&>", part.substr(1)));
      const double power = family == "rms" && !rms ? 2 : family == "var" && rms ? 0.5 : 1;
      for (const std::string_view spelling : Split(spellings, " "))
      {
        symbols.emplace(
          spelling, Meaning{ row.Target, power, spelling == Concat(part, part), row.Test });
      }
    }
  }
  return symbols;
}

/// A name as the table spells it. Sets `wallUnits` if it had a mark of those.
std::string PlainSymbol(std::string_view name, bool& wallUnits)
{
  std::string text = Lower(name);
  Rewrite(text, "_utausq>/utau2|_utau>/utau|r_rhow>rho/rhow|_rhow>/rhow|_muw>/muw|_tauw>/tauw");
  if (const std::size_t mark = text.rfind(">_f"); mark != Nowhere && mark + 3 == text.size())
  {
    text.resize(mark);
  }
  Rewrite(text,
    "″>'|ρ>rho|μ>mu|widetilde|tilde|⁺>+|′>'|’>'|²>2|δ>delta|ε>eps|τ>tau|ω>om|θ>t|Θ>t|⟨|⟩|[-]|plus>+"
    "|prime>'|overline|bar|"
    "langle|rangle|mean|**|omega>om|omg>om|vort>om|vor>om|theta>t|temperature>t|temp>t");
  const std::string_view marks = " \t\\{}$_^<>().,\"";
  text.erase(
    std::remove_if(text.begin(), text.end(), [&](char c) { return marks.find(c) != Nowhere; }),
    text.end());
  text = text.size() == 3 && text.substr(1) == "pl" ? text.substr(0, 1) + "+" : text;
  wallUnits = Rewrite(text,
    "/rhowutau2|/rhowall|/rhow|/muwall|/muw|/tauwall|/tauw|+|/utauttau|/utau2|/utau|/ut2|/ut|/u*2|/"
    "u*|/ttau2|/ttau");
  Rewrite(text,
    "''>'|u*u>uu|z*u>zu|r*u>ru|om'x>omx'|om'y>omy'|om'z>omz'|omrmsx>omxrms|omrmsy>omyrms|"
    "omrmsz>omzrms");
  return text;
}

/// Spells components as u, v, w and omx, omy, omz.
std::string InOurAxes(std::string text, bool pipe)
{
  if (pipe)
  {
    Rewrite(text, "phi>t");
    Rewrite(text,
      "urms>urms|vrms>vrms|wrms>wrms|kurt>kurt|uz>u|vz>u|ur>v|vr>v|ut>w|vt>w|omz>omx|omr>omy|"
      "omt>omz|wz>omx|wr>omy|wt>omz");
  }
  Rewrite(text, "ux>u|uy>v|uz>w|ox>omx|oy>omy|oz>omz|wx>omx|wy>omy|wz>omz");
  return text;
}

Meaning Lookup(const std::string& text)
{
  static const std::map<std::string, Meaning> symbols = DefineSymbols();
  const auto found = symbols.find(text);
  return found == symbols.end() ? Meaning() : found->second;
}

/// A term of a budget with its stress before or after it, as in eps_uu or P11.
Meaning TermOfStress(std::string text)
{
  Rewrite(text, "11>uu|22>vv|33>ww|12>uv|13>uw");
  for (const char* stress : { "uu", "vv", "ww", "uv", "uw", "k" })
  {
    std::string rest = text;
    Meaning term =
      Rewrite(rest, stress) ? Lookup(rest == "p" && text[0] == 'p' ? "prod" : rest) : Meaning();
    term.Stress = stress;
    if (term.Test == Check::Budget)
    {
      return term;
    }
  }
  return {};
}

/// Takes the first of some words off the start of a text, and returns it.
std::string_view TakePrefix(std::string& text, std::initializer_list<std::string_view> prefixes)
{
  for (const std::string_view prefix : prefixes)
  {
    if (text.size() > prefix.size() && StartsWith(text, prefix))
    {
      text.erase(0, prefix.size());
      return prefix;
    }
  }
  return {};
}

/// A stress with its density, or a logarithm of y+.
Meaning MeaningWithPrefix(std::string text, bool wallUnits, bool pipe)
{
  const std::string_view prefix = TakePrefix(text, { "rho*", "rho", "log10", "lg", "ln", "log" });
  Meaning meaning = Lookup(InOurAxes(text, pipe));
  if (StartsWith(prefix, "rho") && !meaning.Target.empty())
  {
    meaning.Weighted = IsStress(meaning.Target) && meaning.Power == 1;
    return meaning.Weighted ? meaning : Meaning{ "Other" };
  }
  meaning.Base = prefix == "ln" ? std::exp(1.0) : (prefix == "log" ? -1 : 10);
  return !prefix.empty() && meaning.IsCoordinate() && wallUnits ? meaning : Meaning();
}

Meaning MeaningOfSymbol(std::string_view name, bool pipe = false)
{
  bool wallUnits = false;
  std::string text = PlainSymbol(name, wallUnits);
  const bool negated = !text.empty() && text[0] == '-';
  Rewrite(text, "-");
  const std::string ours = InOurAxes(text, pipe);
  Meaning meaning = Lookup(Lookup(ours).Target.empty() ? text : ours);
  meaning = meaning.Target.empty() ? TermOfStress(text) : meaning;
  meaning = meaning.Target.empty() ? MeaningWithPrefix(text, wallUnits, pipe) : meaning;
  // What is odd in v changes its sign, since r points to the wall.
  const bool odd = std::count(meaning.Target.begin(), meaning.Target.end(), 'v') == 1;
  meaning.Negated =
    negated != (odd && ours != InOurAxes(text, false) && meaning.Target != "vFlatness");
  meaning.WallUnits = wallUnits || Has(meaning.Target, { "VanDriest", "Trettel" });
  meaning.Favre = StartsWith(Trim(name), "{") || Has(Lower(name), { ">_f", "tilde" });
  meaning.Doubled = meaning.Doubled && name.find_first_of("<\\") == Nowhere;
  meaning.Bare = text.size() == 1 && Lower(name).find("mean") == Nowhere;
  meaning.AlongZ = meaning.IsCoordinate() && (meaning.Base == 0 ? text[0] : text.back()) == 'z';
  meaning.Target = meaning.IsCoordinate() && wallUnits ? "YPlus" : meaning.Target;
  return meaning;
}

/// Rewrites a description as a symbol. Any word that is not understood makes it unknown.
Meaning MeaningOfWords(std::string_view description)
{
  std::string text = Lower(description);
  Rewrite(text, "-> ");
  const bool wallUnits = Rewrite(text, "wall units|inner units|viscous units|inner scaling");
  const bool outer = Rewrite(text, "outer units|outer scaling");
  Rewrite(text,
    "root mean square>rms|r.m.s.>rms|turbulence intensity>rms|turbulent kinetic energy>k|"
    "turbulence kinetic energy>k|reynolds shear stress>uv|turbulent shear stress>uv|"
    "reynolds stress>var|variance>var|from the wall|wall distance>distance|wall normal>normal|"
    "turbulent heat flux>t");
  const std::set<std::string_view> fillers{ "the", "of", "in", "velocity", "component", "profile",
    "fluctuation", "fluctuations", "factor", "rate", "term" };
  const std::map<std::string_view, int> components{ { "streamwise", 0 }, { "axial", 0 },
    { "normal", 1 }, { "spanwise", 2 }, { "azimuthal", 2 } };
  const std::map<std::string_view, std::string> subjects{ { "vorticity", "om" },
    { "pressure", "p" }, { "temperature", "t" } };
  int component = -1;
  std::string statistic;
  std::string subject;
  for (const std::string_view word : Split(text, " \t,()"))
  {
    component = components.count(word) > 0 ? components.at(word) : component;
    subject = subjects.count(word) > 0 ? subjects.at(word) : subject;
    statistic +=
      components.count(word) + subjects.count(word) + fillers.count(word) > 0 ? "" : word;
  }
  if (statistic == "distance" || (statistic == "coordinate" && component == 1))
  {
    return MeaningOfSymbol(wallUnits ? "y+" : outer ? "y/h" : "y");
  }
  const bool mean = statistic == "mean" && text.find("velocity") != Nowhere;
  Meaning meaning = MeaningOfSymbol(statistic + subject +
    (component >= 0 ? std::string(1, (subject.empty() ? "uvw" : "xyz")[component])
        : mean      ? "u"
                    : ""));
  meaning.Worded = component >= 0 || statistic == "uv";
  meaning.WallUnits = meaning.WallUnits || wallUnits;
  return meaning;
}

/// "mean velocity (U+)", "y+, the wall distance": the parts that are understood must agree.
Meaning MeaningOfParts(std::string text, bool pipe)
{
  Rewrite(text, " (>,| - >,");
  Meaning meaning;
  bool wallUnits = false;
  for (const std::string_view part : Split(text, ",:="))
  {
    const Meaning symbol = MeaningOfSymbol(part, pipe);
    const Meaning next = symbol.Known() ? symbol : MeaningOfWords(part);
    wallUnits = wallUnits || next.WallUnits;
    const bool bothCoordinates = meaning.IsCoordinate() && next.IsCoordinate();
    if (meaning.Known() && next.Known() && !bothCoordinates &&
      (next.Target != meaning.Target || next.Power != meaning.Power))
    {
      return {};
    }
    meaning = symbol.Known() || !meaning.Known() ? next : meaning;
  }
  meaning.WallUnits = wallUnits;
  meaning.Target = meaning.IsCoordinate() && wallUnits ? "YPlus" : meaning.Target;
  return meaning;
}

/// The meaning of the same name in a file whose wall-normal axis is z and whose v is spanwise.
Meaning WithWallNormalZ(Meaning meaning)
{
  if (!meaning.Worded)
  {
    Rewrite(meaning.Stress, "v>w|w>v");
    Rewrite(meaning.Target,
      "VPlus>WPlus|WPlus>VPlus|vwPlus>vwPlus|kew>kew|Favre>Favre|v>w|w>v|YRms>ZRms|ZRms>YRms");
  }
  for (const Statistic& row : Statistics())
  {
    meaning.Test = row.Target == meaning.Target ? row.Test : meaning.Test;
  }
  return meaning;
}
}

Meaning MeaningOf(std::string_view name, bool pipe)
{
  name = name.size() > LongestName ? "" : name;
  if (const std::string own = FindTarget(name); !own.empty())
  {
    for (const Statistic& row : Statistics())
    {
      if (own == row.Target || (row.Test == Check::Budget && own.substr(2) == row.Target))
      {
        const std::string stress = own == row.Target ? "" : own.substr(0, 2);
        return { row.Target, 1, false, row.Test, stress, false, true, own == "Distance" };
      }
    }
  }
  Meaning meaning = MeaningOfSymbol(name, pipe);
  if (!meaning.Target.empty() || name.find(' ') == Nowhere)
  {
    return meaning;
  }
  meaning = MeaningOfWords(name);
  return meaning.Known() ? meaning : MeaningOfParts(std::string(name), pipe);
}

std::vector<Meaning> MeaningsOf(
  const std::vector<std::string>& names, bool calledPipe, const std::string& statistic)
{
  bool radial = false;
  bool cartesian = false;
  std::array<bool, 2> heights{}; // called y, and called z
  bool reynoldsMeans = false;
  Index terms = 0;
  for (const std::string& name : names)
  {
    const Meaning plain = MeaningOf(name);
    radial = radial || (plain.Target.empty() && !MeaningOf(name, true).Target.empty());
    const std::string lower = Lower(name);
    calledPipe = calledPipe || name.find("1-r") != Nowhere || lower == "r/d" || lower == "r/r" ||
      (lower == "r" && &name == names.data());
    reynoldsMeans =
      reynoldsMeans || plain.Target == "DensityRatio" || (plain.Target == "UPlus" && !plain.Favre);
    cartesian = cartesian || (plain.Known() && Lower(name).find('x') != Nowhere);
    heights[plain.AlongZ] = heights[plain.AlongZ] || plain.IsCoordinate();
    terms += plain.Test == Check::Budget && plain.Target != "DissipationPlus" ? 1 : 0;
  }
  std::vector<Meaning> meanings;
  for (const std::string& name : names)
  {
    // Among the terms of a budget, one letter is a term and no pressure or temperature.
    std::string term = Lower(name);
    const bool letter = terms > 1 && term.find_last_not_of('+') == 0;
    Rewrite(term, "p>production|d>dissipation|t>?");
    Meaning meaning = MeaningOf(letter ? term : name, radial || (calledPipe && !cartesian));
    if (meaning.Bare && !statistic.empty() && meaning.Target.find_first_of("UVW") == 0)
    {
      meaning = MeaningOf(Lower(meaning.Target.substr(0, 1)) + statistic);
    }
    if (meaning.Favre && reynoldsMeans)
    {
      meaning.Target = meaning.Target == "UPlus" ? "UFavrePlus" : meaning.Target;
      meaning = !Has(meaning.Target, { "TPlus", "TRms" }) ? meaning : Meaning{ "Other" };
    }
    // Beside a y, a z is the spanwise position.
    meanings.push_back(!heights[1] ? meaning
        : !heights[0]              ? WithWallNormalZ(meaning)
        : meaning.AlongZ           ? Meaning()
                                   : meaning);
  }
  return meanings;
}

bool LooksLikeStatistic(std::string_view name)
{
  bool wallUnits = false;
  std::string text = PlainSymbol(name.substr(0, LongestName), wallUnits);
  const bool higherMoment = text.size() > 1 && text.find_first_not_of("uvwpt'234-") == Nowhere;
  const bool position = text.size() < 2 && text.find_first_not_of("xzr") == Nowhere;
  return !higherMoment && !position &&
    (wallUnits || Lower(name).find("mean") != Nowhere ||
      Rewrite(text, "rms|var|std|avg|'|uu|vv|ww|uv|stress|skew|flat|dif|diss|prod|flux"));
}
}
