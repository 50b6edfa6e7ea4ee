#pragma once

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

namespace wallflow
{
/// The values of a statistic, one a bin or one a row, with arithmetic that goes value by value.
struct Profile : std::vector<double>
{
  using vector::vector;
  Profile(std::vector<double> values)
    : vector(std::move(values))
  {
  }
};

template <typename Function>
Profile Apply(Profile values, Function function)
{
  std::transform(values.begin(), values.end(), values.begin(), function);
  return values;
}

template <typename Function>
Profile Combine(Profile first, const Profile& second, Function function)
{
  std::transform(first.begin(), first.end(), second.begin(), first.begin(), function);
  return first;
}

inline Profile operator+(Profile first, const Profile& second)
{
  return Combine(std::move(first), second, std::plus<>());
}

inline Profile operator-(Profile first, const Profile& second)
{
  return Combine(std::move(first), second, std::minus<>());
}

inline Profile operator*(Profile first, const Profile& second)
{
  return Combine(std::move(first), second, std::multiplies<>());
}

inline Profile operator*(double factor, Profile values)
{
  return Apply(std::move(values), [factor](double value) { return factor * value; });
}

/// term(0) + term(1) + term(2)
template <typename Term>
Profile SumOfThree(Term term)
{
  return term(0) + term(1) + term(2);
}
}
