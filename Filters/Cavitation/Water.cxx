#include "Filters/Cavitation/Water.h"

#include "Common/Core/Error.h"
#include "Filters/Grid/Bisect.h"

#include <array>
#include <cmath>

namespace wallflow
{
namespace
{
/// Facts: the critical point, in K and kg/m^3.
constexpr double CriticalTemperature = 647.096;
constexpr double CriticalDensity = 322;

/// Of the saturated liquid, over that at the critical point. So is the temperature.
double ReducedDensity(double temperature)
{
  constexpr std::array<std::pair<double, int>, 6> terms{ { { 1.99274064, 1 }, { 1.09965342, 2 },
    { -0.510839303, 5 }, { -1.75493479, 16 }, { -45.5170352, 43 }, { -6.74694450e5, 110 } } };
  const double root = std::cbrt(std::fmax(1 - temperature, 0));
  double density = 1;
  for (const auto& [factor, power] : terms)
  {
    density += factor * std::pow(root, power);
  }
  return density;
}

template <std::size_t Count>
double Polynomial(const std::array<double, Count>& factors, double x)
{
  double sum = 0;
  for (auto factor = factors.rbegin(); factor != factors.rend(); ++factor)
  {
    sum = sum * x + *factor;
  }
  return sum;
}
}

double SaturationPressure(double celsius)
{
  if (!(celsius >= LowestWaterTemperature && celsius <= HighestWaterTemperature))
  {
    Fail("WaterTemperature must be from ", LowestWaterTemperature, " to ", HighestWaterTemperature,
      " degrees Celsius, the range of the IAPWS-IF97 saturation equation; it is ", celsius, ".");
  }
  constexpr std::array<double, 10> n{ 0.11670521452767e4, -0.72421316703206e6, -0.17073846940092e2,
    0.12020824702470e5, -0.32325550322333e7, 0.14915108613530e2, -0.48232657361591e4,
    0.40511340542057e6, -0.23855557567849, 0.65017534844798e3 };
  const double kelvin = celsius + 273.15;
  const double theta = kelvin + n[8] / (kelvin - n[9]);
  const double a = (theta + n[0]) * theta + n[1];
  const double b = (n[2] * theta + n[3]) * theta + n[4];
  const double c = (n[5] * theta + n[6]) * theta + n[7];
  return 1e6 * std::pow(2 * c / (-b + std::sqrt(b * b - 4 * a * c)), 4);
}

double BoilingTemperature(double pascals)
{
  return Bisect(LowestWaterTemperature, HighestWaterTemperature,
    [&](double celsius) { return SaturationPressure(celsius) > pascals; });
}

double WaterViscosity(double celsius)
{
  constexpr std::array<double, 4> dilute{ 1.67752, 2.20462, 0.6366564, -0.241605 };
  // A row for each power of 1 / T - 1, and a column for each of rho - 1.
  constexpr std::array<std::array<double, 7>, 6> dense{ {
    { 0.520094, 0.222531, -0.281378, 0.161913, -0.0325372, 0, 0 },
    { 0.0850895, 0.999115, -0.906851, 0.257399, 0, 0, 0 },
    { -1.08374, 1.88797, -0.772479, 0, 0, 0, 0 },
    { -0.289555, 1.26613, -0.489837, 0, 0.0698452, 0, -0.00435673 },
    { 0, 0, -0.257040, 0, 0, 0.00872102, 0 },
    { 0, 0.120573, 0, 0, 0, 0, -0.000593264 },
  } };
  const double temperature = (celsius + 273.15) / CriticalTemperature;
  const double density = ReducedDensity(temperature);
  std::array<double, 6> rows{};
  std::transform(dense.begin(), dense.end(), rows.begin(),
    [&](const auto& row) { return Polynomial(row, density - 1); });
  const double dynamic = 1e-4 * std::sqrt(temperature) / Polynomial(dilute, 1 / temperature) *
    std::exp(density * Polynomial(rows, 1 / temperature - 1));
  return dynamic / (density * CriticalDensity);
}
}
