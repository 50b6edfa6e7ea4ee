#include "Filters/Statistics/SpectraMaps.h"

#include "Filters/Derivatives/Fourier.h"
#include "Filters/Grid/FlowGrid.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace wallflow
{
void Map::AddCoordinate(const std::string& name, int axis, const std::vector<double>& values)
{
  Column& column = this->Data.Columns.emplace_back(Column{ name, {} });
  for (std::size_t row = 0; row < this->Y.size(); ++row)
  {
    if (axis == 0)
    {
      column.Values.insert(column.Values.end(), values.begin(), values.end());
    }
    else
    {
      column.Values.insert(column.Values.end(), this->X.size(), values[row]);
    }
  }
}

ModeAxis::ModeAxis(Index samples, double period, double viscousLength)
{
  const double periodPlus = period * (1 / viscousLength);
  for (Index n = 0, highest = samples / 2; n <= highest; ++n)
  {
    const double mode = this->Numbers.emplace_back(highest - n);
    this->Wavenumbers.push_back(2 * Pi * mode / period);
    this->WavelengthsPlus.push_back(periodPlus / std::max(mode, 0.5));
    this->SeparationsPlus.push_back(
      periodPlus * static_cast<double>(n) / static_cast<double>(samples));
  }
}

void AddSpectrum(
  const std::string& pair, Profile energies, const Profile& numbers, double unit, Table& table)
{
  const auto add = [&](const std::string& name, Profile values)
  {
    Profile plus = Apply(values, [unit](double value) { return value / (unit * unit); });
    table.Columns.push_back({ name, std::move(values) });
    table.Columns.push_back({ name + "Plus", std::move(plus) });
  };
  Profile premultiplied = energies * numbers;
  add("E" + pair, std::move(energies));
  add("PremultipliedE" + pair, std::move(premultiplied));
}

Profile Covariances(Profile spectra, Index samples)
{
  // An even spectrum has a real transform, so two go as the parts of one complex sequence. They
  // share their rounding, so each is first brought to the size 1.
  const Index modes = samples / 2 + 1;
  constexpr Index sequences = 4;
  constexpr Index lanes = 2 * sequences;
  const Fourier transform(samples, sequences);
  const Scratch<double> twoSided = NewScratch<double>(lanes * samples);
  const Scratch<double> transformed = NewScratch<double>(lanes * samples);
  for (Index first = 0; first < Length(spectra); first += lanes * modes)
  {
    const Index count = std::min(lanes, (Length(spectra) - first) / modes);
    std::array<double, lanes> sizes{};
    std::fill_n(twoSided.get(), lanes * samples, 0.0);
    for (Index lane = 0; lane < count; ++lane)
    {
      const double* spectrum = &spectra[first + lane * modes];
      sizes[lane] = std::accumulate(spectrum, spectrum + modes, 0.0,
        [](double sum, double energy) { return sum + std::abs(energy); });
      for (Index mode = 0; mode < modes && sizes[lane] > 0 && std::isfinite(sizes[lane]); ++mode)
      {
        const double half = spectrum[modes - 1 - mode] / sizes[lane] / 2;
        twoSided.get()[lanes * mode + lane] += half;
        twoSided.get()[lanes * (mode > 0 ? samples - mode : 0) + lane] += half;
      }
    }
    transform.Forward(twoSided.get(), transformed.get());
    for (Index lane = 0; lane < count; ++lane)
    {
      for (Index n = 0; n < modes; ++n)
      {
        spectra[first + lane * modes + n] = sizes[lane] * transformed.get()[lanes * n + lane];
      }
    }
  }
  return spectra;
}

Profile Coefficients(Profile covariances, Index length)
{
  for (auto run = covariances.begin(); run != covariances.end(); run += length)
  {
    std::transform(run, run + length, run,
      [variance = *run](double value) { return variance > 0 ? value / variance : NotANumber; });
  }
  return covariances;
}

Index NearestRow(const std::vector<double>& yPlus, double wanted)
{
  Index row = 0;
  while (row + 1 < Length(yPlus) && wanted > TieBreak * (yPlus[row] + yPlus[row + 1]) / 2)
  {
    ++row;
  }
  return row;
}

Table SpectrumAt(const Map& spectra, Index row)
{
  Table table{ {}, spectra.Data.Values };
  const Index modes = Length(spectra.X);
  for (const Column& column : spectra.Data.Columns)
  {
    const auto end = column.Values.rend() - row * modes;
    table.Columns.push_back({ column.Name, { end - modes, end } });
  }
  table.Values.emplace_back("YPlus", spectra.Y[row]);
  return table;
}
}
