#pragma once

// From the energies of modes to what the user sees: maps, their coordinates and correlations.

#include "Common/Core/Box.h"
#include "Common/Core/Table.h"
#include "Filters/Grid/Profile.h"

namespace wallflow
{
/// Values on a grid over two coordinates, the first running fastest.
struct Map
{
  std::vector<double> X;
  std::vector<double> Y;
  Table Data;

  /// Adds a column that varies along X (axis 0) or along Y alone.
  void AddCoordinate(const std::string& name, int axis, const std::vector<double>& values);
};

/// The spectra, and the correlations.
using SpectralMaps = std::array<Map, 2>;

/// The products that have a spectrum. The variables are u, v, w and the pressure.
struct SpectralPair
{
  const char* Name;
  int First;
  int Second;
};
constexpr std::array<SpectralPair, 5> SpectralPairs{ { { "uu", 0, 0 }, { "vv", 1, 1 },
  { "ww", 2, 2 }, { "uv", 0, 1 }, { "pp", 3, 3 } } };
constexpr int PairOfWW = 2;
constexpr int PairOfUV = 3;
constexpr int PairOfPP = 4;

/// One direction of a map. Wavelengths increase, so the highest mode comes first. That of mode 0 is
/// infinite, and stands at twice the period.
struct ModeAxis
{
  ModeAxis(Index samples, double period, double viscousLength);

  Profile Numbers;
  Profile Wavenumbers;
  Profile WavelengthsPlus;
  Profile SeparationsPlus; ///< of the correlations, from 0 to half a period
};

/// Adds a spectrum in its four forms. `numbers` premultiply it, and `unit` is its wall unit.
void AddSpectrum(
  const std::string& pair, Profile energies, const Profile& numbers, double unit, Table& table);

/// Turns one-sided spectra of `samples` / 2 + 1 modes each, the highest first, into the covariances
/// at each separation up to half a period.
Profile Covariances(Profile spectra, Index samples);
/// Divides each run of `length` covariances by its first.
Profile Coefficients(Profile covariances, Index length);

/// The row whose y+ is nearest to the wanted one.
Index NearestRow(const std::vector<double>& yPlus, double wanted);
/// One row of the spectra over y+, with mode 0 first.
Table SpectrumAt(const Map& spectra, Index row);
}
