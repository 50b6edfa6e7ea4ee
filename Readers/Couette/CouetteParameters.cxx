#include "Readers/Couette/CouetteParameters.h"

#include "Readers/Couette/HeaderTokens.h"
#include "Readers/IO/InputFile.h"

#include <cmath>

namespace wallflow
{
namespace
{
using Tokens = std::vector<HeaderToken>;

/// Rounding bound: a count that is written as a product or a power is whole to this.
constexpr double CountRounding = 1e-6;
// Judgements.
constexpr std::size_t LongestLine = 10000;
constexpr double RestatedValueError = 0.01;      ///< a remark gives a value again with three digits
constexpr std::size_t LongestNumberInRemark = 9; ///< a word whose letters start later is a value

/// How surely a value belongs to its label. Within a file the surest counts, then the first.
enum class Binding
{
  Label,
  Synonym,
  Prose ///< the label stands among other words
};

/// The label in use that a word stands for; empty if there is none.
std::pair<std::string, Binding> LabelOf(const HeaderToken& word)
{
  static const std::map<std::string, std::string> labels{ { "nx", "nx" }, { "ny", "ny" },
    { "nz", "nz" }, { "xl", "xl" }, { "yl", "yl" }, { "zl", "zl" }, { "vis", "vis" },
    { "re", "re" }, { "i_strat", "i_strat" }, { "time", "time" }, { "lx", "xl" }, { "ly", "yl" },
    { "lz", "zl" }, { "visc", "vis" }, { "viscosity", "vis" }, { "nu", "vis" },
    { "reynolds", "re" } };
  const auto found = labels.find(Lower(word.Text));
  return found == labels.end()
    ? std::pair(std::string(), Binding::Prose)
    : std::pair(found->second, found->first == found->second ? Binding::Label : Binding::Synonym);
}

bool IsLabel(const HeaderToken& word)
{
  return !LabelOf(word).first.empty();
}

bool IsValue(const HeaderToken& token)
{
  return token.IsValue;
}

/// What a label's value must be, if this one is not; else empty.
std::string Objection(const std::string& label, const std::string& text, double value)
{
  const auto unless = [](bool right, const std::string& wanted) { return right ? "" : wanted; };
  if (label[0] == 'n')
  {
    return unless(value >= 1 && value <= MostCellsPerAxis &&
        std::abs(value - std::round(value)) < CountRounding,
      Concat("one whole number from 1 to ", MostCellsPerAxis));
  }
  const std::size_t comma = text.find(',');
  if (comma != std::string::npos && (label == "re" || text.find('/') < comma) &&
    std::min(text.find_first_not_of("0123456789", comma + 1), text.size()) == comma + 4)
  {
    return "a number without a comma, which here could be a decimal one or group thousands";
  }
  if (label.back() == 'l' || label == "re")
  {
    return unless(value > 1 / AbsurdSize && value < AbsurdSize, "one positive number");
  }
  return unless(std::isfinite(value) && (value >= 0 || label != "vis"),
    label == "vis" ? "one number of 0 or more, or a quotient such as 1/3000" : "one number");
}

/// Drops the words of "kinematic viscosity" and "Reynolds number" that are no labels.
Tokens TokensOf(std::string_view line)
{
  Tokens tokens;
  for (const HeaderToken& token : Tokenise(line))
  {
    const std::string word = Lower(token.Text);
    const std::string before = tokens.empty() ? "" : Lower(tokens.back().Text);
    if (before == "kinematic" && word == "viscosity")
    {
      tokens.back().Text = token.Text;
    }
    else if (before != "reynolds" || word != "number")
    {
      tokens.push_back(token);
    }
  }
  return tokens;
}

/// As many values as there are labels, if commas between digits have to separate them for that.
Tokens SplitAtCommas(const Tokens& values, std::size_t labels)
{
  Tokens apart;
  for (const HeaderToken& value : values)
  {
    for (const std::string_view part : Split(value.Text, ","))
    {
      apart.push_back({ std::string(part), value.IsValue });
    }
  }
  return values.size() < labels && apart.size() == labels ? apart : values;
}

/// Pairs the labels of a file with their values, in whichever order and on whichever lines.
class LabelPairing
{
public:
  struct Found
  {
    double Value;
    Binding Bond;
    std::size_t Line;
  };

  explicit LabelPairing(const TextFile& file);

  std::map<std::string, Found> Values;
  /// By label: why a value cannot be used, and whether it is a fault even if a good one follows.
  std::map<std::string, std::pair<std::string, bool>> Complaints;

private:
  void Bind(const HeaderToken& word, const Tokens& values, std::size_t line, bool prose);
  void BindGroup(const Tokens& words, Tokens values, std::size_t line);
  void ReadLabelsFirst(const Tokens& tokens, std::size_t line);
  void ReadValuesFirst(const Tokens& tokens, std::size_t line);
  Tokens ValuesBeside(std::size_t line, int direction) const;

  const TextFile& File;
  std::vector<Tokens> Lines;
  std::vector<std::string> Earlier; ///< the values before the file's last
};

/// `values` are all that stand with the word: one, unless the line is at fault.
void LabelPairing::Bind(const HeaderToken& word, const Tokens& values, std::size_t line, bool prose)
{
  const auto [label, spelling] = LabelOf(word);
  const Binding bond = prose ? Binding::Prose : spelling;
  const auto known = this->Values.find(label);
  if (label.empty() || (prose && label == "time") ||
    (known != this->Values.end() && known->second.Bond <= bond))
  {
    return;
  }
  std::string text = values.empty() ? "" : values[0].Text;
  double value = EvaluateValue(text).value_or(NotANumber);
  for (std::size_t n = 1; n < values.size(); ++n)
  {
    // A remark may give the value again, as in "6.28 (2 pi)", or start with a digit, as in "1/Re".
    const std::optional<double> again = EvaluateValue(values[n].Text);
    const bool remark =
      Lower(values[n].Text).find_first_of("abcfghijklmnopqrstuvwyz") < LongestNumberInRemark;
    if (again ? !(std::abs(*again / value - 1) < RestatedValueError) : !remark)
    {
      text += " " + values[n].Text;
      value = NotANumber;
    }
  }
  const std::string objection = Objection(label, text, value);
  const std::string& last = this->File.Lines.back();
  const bool cut = !this->File.EndsInLineBreak && line + 1 == this->Lines.size() &&
    last.size() >= text.size() && last.compare(last.size() - text.size(), text.size(), text) == 0 &&
    IsShorterThanFormat(text, this->Earlier);
  const bool numeric = !values.empty() && values[0].IsValue;
  if (objection.empty() && !cut)
  {
    this->Values[label] = { label[0] == 'n' ? std::round(value) : value, bond, line };
  }
  // Without a number, this may be a title that starts with the same word.
  else if (!prose && (numeric || (bond == Binding::Label && label != "time" && label != "re")) &&
    !this->Complaints[label].second)
  {
    this->Complaints[label] = { this->File.Where(line) +
        (cut ? "the file seems cut short inside " + Quoted(text) +
              ". If it is whole, end it with a line break."
             : Concat(word.Text, " is ", Quoted(text), "; expected ", objection, ".")),
      numeric };
  }
}

void LabelPairing::BindGroup(const Tokens& words, Tokens values, std::size_t line)
{
  values = SplitAtCommas(values, words.size());
  const bool paired = words.size() == values.size();
  // After a label that has its value, the rest of the line may be a remark.
  const bool remark = std::any_of(this->Values.begin(), this->Values.end(),
    [&](const auto& found) { return found.second.Line == line; });
  if (!paired && !remark && words.size() > 1 && std::all_of(words.begin(), words.end(), IsLabel))
  {
    Fail(this->File.Where(line), "the ", words.size(), " labels from ", words[0].Text, " on have ",
      values.size(), values.size() == 1 ? " value." : " values.");
  }
  for (std::size_t n = 0; n < words.size(); ++n)
  {
    if (paired || words.size() == 1)
    {
      this->Bind(words[n], paired ? Tokens{ values[n] } : values, line, false);
    }
    else if (n + values.size() >= words.size())
    {
      this->Bind(words[n], { values[n + values.size() - words.size()] }, line, true);
    }
    else if (n == 0 && !remark)
    {
      this->Bind(words[0], { words[1] }, line, false);
    }
  }
}

void LabelPairing::ReadLabelsFirst(const Tokens& tokens, std::size_t line)
{
  for (auto at = tokens.begin(); at != tokens.end();)
  {
    const auto assigned = std::find_if(
      at + 1, tokens.end(), [](auto& token) { return token.IsValue || token.Assigned; });
    const auto end = std::find_if_not(assigned, tokens.end(), IsValue);
    const Tokens words(at, assigned);
    if (assigned != end)
    {
      this->BindGroup(words, { assigned, end }, line);
      at = end;
      continue;
    }
    // "restart = yes, Nx = 72" has a word for a value, and "Grid: Nx = 72" a heading.
    const bool heading =
      end != tokens.end() && end + 1 != tokens.end() && (IsLabel(*end) || end[1].Assigned);
    if (at == tokens.begin() || (end != tokens.end() && !heading && words.size() == 1))
    {
      this->Bind(*at, { at + 1, std::min(at + 2, tokens.end()) }, line, false);
    }
    at = end == tokens.end() || heading ? end : end + 1;
    at = std::find_if_not(at, tokens.end(), IsValue);
  }
}

void LabelPairing::ReadValuesFirst(const Tokens& tokens, std::size_t line)
{
  for (auto at = tokens.begin(); at != tokens.end();)
  {
    const auto first = std::find_if_not(at, tokens.end(), IsValue);
    const auto end = std::find_if(first, tokens.end(), IsValue);
    if (end - first == 1 && IsLabel(*first) && end != tokens.end() &&
      std::all_of(end, tokens.end(), IsValue))
    {
      Fail(this->File.Where(line), first->Text, " stands between two values. Remove one.");
    }
    Tokens labels;
    std::copy_if(first, end, std::back_inserter(labels), IsLabel);
    Tokens values = SplitAtCommas({ at, first }, end - first);
    values = SplitAtCommas(values, labels.size());
    const auto own = first + std::min(Length(values), end - first); // a remark may follow
    if (std::any_of(first, own, IsLabel))
    {
      const bool list = end - first == Length(labels);
      this->BindGroup({ first, list ? end : own }, values, line);
    }
    else if (at == tokens.begin() && labels.size() == values.size())
    {
      for (std::size_t n = 0; n < labels.size(); ++n)
      {
        this->Bind(labels[n], { values[n] }, line, true);
      }
    }
    at = end;
  }
}

/// The values of the lines below (1) or above (-1) a line of labels, which may be wrapped.
Tokens LabelPairing::ValuesBeside(std::size_t line, int direction) const
{
  const std::size_t count = this->Lines[line].size();
  Tokens values;
  for (std::size_t at = line + direction; at < this->Lines.size() && values.size() < count;
       at += direction)
  {
    const Tokens next = SplitAtCommas(this->Lines[at], count - values.size());
    const Index numbers = std::count_if(next.begin(), next.end(), IsValue);
    // Logical values and names may stand among the numbers.
    if (numbers < Length(next) &&
      (numbers == 0 || next.size() != count || count < 3 ||
        std::any_of(next.begin(), next.end(), IsLabel)))
    {
      break;
    }
    values.insert(direction > 0 ? values.end() : values.begin(), next.begin(), next.end());
  }
  return values;
}

LabelPairing::LabelPairing(const TextFile& file)
  : File(file)
{
  std::vector<std::size_t> labelLines;
  std::vector<bool> commented;
  for (const std::string& text : file.Lines)
  {
    if (text.size() > LongestLine)
    {
      Fail(file.Where(this->Lines.size()), "is longer than ", LongestLine, " bytes.");
    }
    Tokens tokens = TokensOf(text);
    if (!tokens.empty() && Lower(tokens[0].Text) == "eof")
    {
      break;
    }
    // A comment counts only if it has the labels of values that have none.
    const std::size_t comment = text.find_first_not_of("#!%", text.find_first_of("#!%"));
    commented.push_back(tokens.empty());
    if (comment != std::string::npos && std::all_of(tokens.begin(), tokens.end(), IsValue))
    {
      Tokens words = TokensOf(std::string_view(text).substr(comment));
      const auto value = std::find_if(words.begin(), words.end(), IsValue);
      const bool labels = !tokens.empty() ||
        (value == words.end() && !words.empty() &&
          2 * std::count_if(words.begin(), value, IsLabel) > Length(words));
      tokens.insert(tokens.end(), words.begin(), labels ? value : words.begin());
    }
    if (std::none_of(tokens.begin(), tokens.end(), IsValue) &&
      std::any_of(tokens.begin(), tokens.end(), IsLabel))
    {
      labelLines.push_back(this->Lines.size());
    }
    this->Lines.push_back(std::move(tokens));
  }
  const auto served = [&](int direction)
  {
    return std::count_if(labelLines.begin(), labelLines.end(),
      [&](std::size_t line)
      { return this->ValuesBeside(line, direction).size() == this->Lines[line].size(); });
  };
  const int direction = served(-1) > served(1) ? -1 : 1;
  for (std::size_t line = 0; line < this->Lines.size(); ++line)
  {
    const Tokens& tokens = this->Lines[line];
    const auto word = std::find_if_not(tokens.begin(), tokens.end(), IsValue);
    const bool alone = std::binary_search(labelLines.begin(), labelLines.end(), line);
    const Tokens beside = alone ? this->ValuesBeside(line, direction) : Tokens();
    const auto assignedValue = [](const HeaderToken& token)
    { return token.IsValue && token.Assigned; };
    if (!beside.empty() &&
      (beside.size() == tokens.size() || std::all_of(word, tokens.end(), IsLabel)))
    {
      this->BindGroup(tokens, beside, line);
    }
    else if (word != tokens.begin() && std::none_of(word, tokens.end(), assignedValue))
    {
      this->ReadValuesFirst(tokens, line);
    }
    else if (!commented[line])
    {
      this->ReadLabelsFirst({ word, tokens.end() }, line);
    }
    const auto value = std::find_if(tokens.begin(), tokens.end(), IsValue);
    if (value != tokens.end() && EvaluateValue(value->Text))
    {
      this->Earlier.push_back(value->Text);
    }
  }
}
}

void CouetteParameters::Add(const TextFile& file)
{
  const LabelPairing pairing(file);
  for (const auto& [label, complaint] : pairing.Complaints)
  {
    if (!this->Find(label) && (complaint.second || pairing.Values.count(label) == 0))
    {
      throw Error(complaint.first);
    }
  }
  for (const auto& [label, found] : pairing.Values)
  {
    const bool prose = found.Bond == Binding::Prose;
    const Entry* known = this->Find(label);
    if (!known || (!known->Doubt.empty() && !prose))
    {
      this->Entries[label] = { found.Value, file.Path,
        prose ? Concat(file.Where(found.Line), Quoted(Trim(file.Lines[found.Line])), " gives ",
                  label, " = ", found.Value, ", although other words stand with the label.")
              : "" };
    }
  }
}

const CouetteParameters::Entry* CouetteParameters::Find(const std::string& label) const
{
  const auto found = this->Entries.find(Lower(label));
  return found == this->Entries.end() ? nullptr : &found->second;
}

double CouetteParameters::Value(const std::string& label) const
{
  const Entry* entry = this->Find(label);
  return entry ? entry->Value : 0;
}
}
