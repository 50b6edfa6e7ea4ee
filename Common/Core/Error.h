#pragma once

#include <algorithm>
#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

namespace wallflow
{
/// A fault in a file or a setting, worded for the user.
class Error : public std::runtime_error
{
public:
  using std::runtime_error::runtime_error;
};

/// Joins its arguments into text, whatever the locale.
template <typename... Parts>
std::string Concat(const Parts&... parts)
{
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(9);
  (text << ... << parts);
  return text.str();
}

template <typename... Parts>
[[noreturn]] void Fail(const Parts&... parts)
{
  throw Error(Concat(parts...));
}

inline std::string Join(const std::vector<std::string>& items, const std::string& separator)
{
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i)
  {
    text += (i > 0 ? separator : "") + items[i];
  }
  return text;
}

/// Messages for the user, each held once.
class Messages
{
public:
  template <typename... Parts>
  void Add(const Parts&... parts)
  {
    const std::string line = Concat(parts...);
    if (std::find(this->Items.begin(), this->Items.end(), line) == this->Items.end())
    {
      this->Items.push_back(line);
    }
  }
  void Append(const Messages& other)
  {
    for (const std::string& line : other.Items)
    {
      this->Add(line);
    }
  }
  const std::vector<std::string>& Lines() const { return this->Items; }
  bool Empty() const { return this->Items.empty(); }

private:
  std::vector<std::string> Items;
};
}
