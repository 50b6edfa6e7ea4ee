#include "Readers/Couette/HeaderTokens.h"

#include <cmath>
#include <set>

namespace wallflow
{
namespace
{
constexpr std::size_t LongestValue = 200; ///< judgement: bounds the depth of brackets

bool StartsWithPi(std::string_view text)
{
  return Lower(text.substr(0, 2)) == "pi" &&
    (text.size() == 2 || (!IsLetter(text[2]) && text[2] != '_'));
}

bool StartsValue(std::string_view text)
{
  const std::size_t first = text.find_first_not_of("(+-.");
  return first != Nowhere && (IsDigit(text[first]) || StartsWithPi(text.substr(first)));
}

/// Whether a piece after a blank still belongs to the value before it. In doubt it does: the value
/// is then an error, and not a wrong number.
bool Continues(const std::string& value, std::string_view piece, std::string_view after)
{
  const auto among = [](char letter, std::string_view set) { return set.find(letter) != Nowhere; };
  static const std::set<std::string> operators{ "+", "-", "\\", "\u00F7", "\u00B7", "over", "div",
    "times" };
  const bool exponent = among(piece[0], "eEdD") &&
    (piece.size() == 1 ? StartsValue(after) : StartsValue(piece.substr(1)) && piece[1] != '(');
  const bool open =
    std::count(value.begin(), value.end(), '(') > std::count(value.begin(), value.end(), ')');
  return open || exponent || among(value.back(), "*/^+-") || Lower(piece) == "pi" ||
    (among(piece[0], "*/^") && (piece.size() > 1 || !after.empty())) ||
    (StartsValue(after) && operators.count(Lower(piece)) > 0);
}

std::string WithoutWordsInBrackets(std::string_view line)
{
  std::string text;
  for (std::size_t at = 0; at < line.size(); ++at)
  {
    const bool opens = (line[at] == '(' || line[at] == '[') && (at == 0 || line[at - 1] != '/');
    const std::size_t length = opens ? line.substr(at, LongestValue).find_first_of(")]") : Nowhere;
    const std::string inside = Lower(line.substr(at, length == Nowhere ? 0 : length));
    const bool words = inside.find_first_not_of("0123456789+-*/^.,( edpi") != Nowhere;
    // In "(Nx, Ny) = (72, 64)" only the brackets go.
    const bool list =
      inside.find(", ") != Nowhere && (Trim(text).empty() || Trim(text).back() == '=');
    text += list ? " " + std::string(line.substr(at + 1, length - 1)) + " "
                 : std::string(1, words ? ' ' : line[at]);
    at += words || list ? length : 0;
  }
  return text;
}

/// Products, quotients and powers of numbers and pi. NaN for anything else.
struct Expression
{
  std::string_view Rest;

  bool Take(std::string_view mark)
  {
    this->Rest = Trim(this->Rest);
    const bool found = this->Rest.substr(0, mark.size()) == mark;
    this->Rest.remove_prefix(found ? mark.size() : 0);
    return found;
  }
  double Number()
  {
    const std::string_view text = this->Rest.substr(0, this->Rest.find_first_of(" */^()p"));
    this->Rest.remove_prefix(text.size());
    const std::size_t suffix = text.empty() ? Nowhere : std::string_view("ckm").find(text.back());
    const double factor = suffix == Nowhere ? 1 : std::array{ 1e2, 1e3, 1e6 }[suffix];
    return factor *
      ParseNumber(text.substr(0, text.size() - (suffix != Nowhere))).value_or(NotANumber);
  }
  double Power()
  {
    const bool bracket = this->Take("(");
    double base = bracket ? this->Product() : this->Take("pi") ? Pi : this->Number();
    base = !bracket || this->Take(")") ? base : NotANumber;
    const bool raised = !std::isnan(base) && (this->Take("**") || this->Take("^"));
    const double exponent = raised ? this->Power() : 1;
    return std::isnan(exponent) ? exponent : std::pow(base, exponent);
  }
  double Product()
  {
    double value = this->Power();
    for (bool divided = false; !std::isnan(value);)
    {
      if (this->Take("/"))
      {
        value /= this->Power();
        divided = true;
      }
      else if (this->Take("*"))
      {
        value *= this->Power();
      }
      else if (!divided && this->Take("pi")) // 1/2 pi could be either
      {
        value *= Pi;
      }
      else
      {
        break;
      }
    }
    return value;
  }
};
}

std::vector<HeaderToken> Tokenise(std::string_view line)
{
  std::string text = WithoutWordsInBrackets(line.substr(0, line.find_first_of("#!%")));
  Rewrite(text, "{> |}> ");
  for (std::size_t dots = 0; (dots = text.find("...", dots)) != Nowhere;) // that lead to a value
  {
    text.replace(dots, text.find_first_not_of('.', dots) - dots, " ");
  }
  std::string marked; // with blanks around the marks that separate
  for (std::size_t at = 0; at < text.size(); ++at)
  {
    const char letter = text[at];
    const bool decimal = at > 0 && at + 1 < text.size() && IsDigit(text[at - 1]) &&
      IsDigit(text[at + 1]) &&
      StartsValue(std::string_view(marked).substr(marked.find_last_of(" \t") + 1));
    marked += letter == '=' || letter == ':' ? " = "
      : (letter == ',' && !decimal) || letter == ';' || letter == '"' || letter == '|'
      ? " , "
      : std::string(1, letter);
  }
  const std::vector<std::string_view> pieces = Split(marked, " \t\f\v");
  std::vector<HeaderToken> tokens;
  bool assigned = false;
  bool separated = true;
  for (std::size_t n = 0; n < pieces.size(); ++n)
  {
    const std::string_view piece = pieces[n];
    std::string_view after = n + 1 < pieces.size() ? pieces[n + 1] : "";
    after = after == "," ? "" : after;
    const bool inValue = !separated && tokens.back().IsValue;
    if (piece == "," || piece == "=" || piece[0] == '&' || (piece == "/" && after.empty()) ||
      (inValue && (piece == "x" || piece == "\u00D7") && StartsValue(after)))
    {
      assigned = assigned || piece == "=";
      separated = true;
      continue;
    }
    if (inValue && Continues(tokens.back().Text, piece, after))
    {
      tokens.back().Text += " " + std::string(piece);
    }
    else
    {
      tokens.push_back({ std::string(piece), StartsValue(piece), assigned });
    }
    assigned = separated = false;
  }
  return tokens;
}

std::optional<double> EvaluateValue(const std::string& text)
{
  std::string plain = Lower(text);
  std::replace(plain.begin(), plain.end(), ',', '.');
  plain.resize(plain.find_last_not_of('/') + 1); // the end of a Fortran list
  Expression expression{ plain };
  const double value = plain.size() > LongestValue ? NotANumber : expression.Product();
  return std::isnan(value) || !Trim(expression.Rest).empty() ? std::nullopt : std::optional(value);
}
}
