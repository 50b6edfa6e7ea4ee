#include "Readers/Nek/NekHeader.h"

#include "Readers/IO/InputFile.h"
#include "Readers/IO/TextFile.h"
#include "Readers/Nek/Polynomials.h"

#include <cmath>

namespace wallflow::nek
{
namespace
{
// Facts of the format.
constexpr std::size_t TextBytes = 132;
constexpr float ByteOrderTag = 6.54321F;
constexpr std::size_t LeastWords = 12;
constexpr Index MostParts = 999999;
/// Rounding bound: some writers take the tag from a double, or from fewer digits.
constexpr float TagError = 1e-4F;

std::vector<Block> ParseCode(const Header& header)
{
  std::vector<Block> blocks;
  int components = 0;
  const auto add = [&](const std::string& name, int count)
  {
    blocks.push_back({ name, count, components });
    components += count;
  };
  std::string_view rest = header.Code;
  const auto take = [&](char letter)
  {
    const bool found = !rest.empty() && rest[0] == letter;
    rest.remove_prefix(found ? 1 : 0);
    return found;
  };
  for (const auto& [letter, name] : { std::pair('X', Coordinates), std::pair('U', Velocity),
         std::pair('P', Pressure), std::pair('T', Temperature) })
  {
    if (take(letter))
    {
      add(name, letter == 'X' || letter == 'U' ? header.Dimensions : 1);
    }
  }
  const Index scalars = rest.size() == 3 && take('S') ? ParseDigits(rest) : rest.empty() ? 0 : -1;
  for (Index n = 1; n <= scalars; ++n)
  {
    add(Concat(n < 10 ? "S0" : "S", n), 1);
  }
  if (scalars < 0 || blocks.empty())
  {
    Fail(header.Path, ": its header lists the fields ", Quoted(header.Code),
      "; expected X, U, P, T and Snn, or some of them, in that order.");
  }
  return blocks;
}
}

Header Header::Read(const std::string& path)
{
  const InputFile file(path);
  std::string bytes(std::min(file.Size(), HeaderBytes), ' ');
  file.Read(0, Length(bytes), bytes.data());
  if (bytes.size() >= 4 && bytes.compare(0, 4, "#std") != 0)
  {
    Fail(path, " is not a field file of Nek5000, nekRS or Neko: it does not start with #std.");
  }
  if (Length(bytes) < HeaderBytes)
  {
    Fail(path, " is cut short: it has ", bytes.size(), " bytes, and its header alone takes ",
      HeaderBytes, ".");
  }
  const std::vector<std::string_view> words =
    Split(std::string_view(bytes).substr(0, TextBytes), std::string_view(" \0\n", 3));
  if (words.size() < LeastWords)
  {
    Fail(path, ": its header has ", words.size(), " entries; expected ", LeastWords, " or more.");
  }
  const auto count = [&](std::size_t word, const char* meaning, Index least, Index most)
  {
    const Index value = ParseDigits(words[word]);
    if (value < least || value > most)
    {
      Fail(path, ": its header gives ", Quoted(words[word]), " for ", meaning, "; expected ", least,
        " to ", most, ".");
    }
    return value;
  };

  Header header;
  header.Path = path;
  if (words[1] != "4" && words[1] != "8")
  {
    Fail(path, ": its header gives ", Quoted(words[1]), " bytes for a real; expected 4 or 8.");
  }
  header.Type = words[1] == "4" ? Precision::Single : Precision::Double;
  header.Nodes = static_cast<int>(count(2, "the nodes along an element", 2, MostNodes));
  header.Dimensions = ParseDigits(words[4]) == 1 ? 2 : 3;
  if (words[3] != words[2] || (header.Dimensions == 3 && words[4] != words[2]))
  {
    Fail(path, ": its header gives ", Quoted(words[2]), ", ", Quoted(words[3]), " and ",
      Quoted(words[4]), " nodes along an element; expected equal numbers, or 1 for the last.");
  }
  header.AllElements = count(6, "the elements of the step", 1, MostElements);
  header.Elements = count(5, "the elements of this file", 0, header.AllElements);
  header.Time = ParseNumber(words[7]).value_or(NotANumber);
  if (!(std::abs(header.Time) < AbsurdSize))
  {
    Fail(path, ": its header gives ", Quoted(words[7]), " for the time.");
  }
  header.Parts = count(10, "the files of the step", 1, MostParts);
  // Neko counts its one file from 1.
  header.Part = header.Parts == 1 ? 0 : count(9, "this file's number", 0, header.Parts - 1);
  header.Code = words[11];
  header.Blocks = ParseCode(header);
  header.PressureOnGaussPoints = words.size() > 13 && words[13] == "T" && header.Nodes > 2;

  const auto isTag = [&](bool swapped)
  { return std::abs(Load<float>(&bytes[TextBytes], swapped) - ByteOrderTag) < TagError; };
  header.Swapped = !isTag(false);
  if (!isTag(header.Swapped))
  {
    Fail(path, " is damaged: the number 6.54321 does not follow its header, in either byte order.");
  }
  return header;
}

const Block* Header::Find(const std::string& name) const
{
  const auto found = std::find_if(this->Blocks.begin(), this->Blocks.end(),
    [&](const Block& block) { return block.Name == name; });
  return found == this->Blocks.end() ? nullptr : &*found;
}

Index Header::OffsetAfter(int components) const
{
  const auto real = static_cast<Index>(SizeOf(this->Type));
  return HeaderBytes + this->Elements * (4 + components * this->NodesInElement() * real);
}

void Header::RequireSize(Index bytes) const
{
  const int components = this->Blocks.back().ComponentsBefore + this->Blocks.back().Components;
  const Index bare = this->OffsetAfter(components);
  const Index withRanges = bare + 8 * this->Elements * components;
  if (bytes != bare && bytes != withRanges)
  {
    Fail(this->Path, bytes < withRanges ? " is cut short" : " is damaged", ": it has ", bytes,
      " bytes, but ", this->Elements, " elements with the fields ", this->Code, " take ", bare,
      ", or ", withRanges, " with their ranges.");
  }
}
}
