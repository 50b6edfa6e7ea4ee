/**
 * @class vtkFrequencySpectrum
 * @brief The spectral density over frequency of a table's columns, or of a series of grids.
 *
 * It uses Welch's method: the mean over segments that overlap by half, each less its mean and times
 * a window. Port 0 is a table of Frequency and the one-sided densities, which for a grid are volume
 * means, with the values PeakFrequency and Strouhal. For a grid, port 1 has the Amplitude and the
 * Phase of the wave at one frequency.
 *
 * It assumes a steady series at even times, with no energy above half its sampling rate. Uneven
 * times are resampled with a warning, and a gap is refused. It warns of a drift, of a snapshot
 * unlike the others, and of the signs of aliasing.
 */
#pragma once

#include "vtkSeriesFilter.h"

class WALLFLOWFILTERS_EXPORT vtkFrequencySpectrum : public vtkSeriesFilter
{
public:
  static vtkFrequencySpectrum* New();
  vtkTypeMacro(vtkFrequencySpectrum, vtkSeriesFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// 0 (the default) takes up to 8, none shorter than 64 samples.
  wallflowProperty(Segments, int, Segments);
  ///@{
  /// 0 (the default) for Hann's, 1 for Hamming's, 2 for Blackman's, 3 for none.
  vtkSetClampMacro(Window, int, 0, 3);
  vtkGetMacro(Window, int);
  ///@}
  ///@{
  /// Those of the Strouhal number. Both are 1 by default.
  wallflowProperty(ReferenceLength, double, ReferenceLength);
  wallflowProperty(ReferenceVelocity, double, ReferenceVelocity);
  ///@}
  /// That of the fields on port 1. 0 (the default) takes the peak.
  wallflowProperty(Frequency, double, Frequency);
  ///@{
  /// A table's column of times. Empty (the default) goes by the usual names.
  void SetTimeColumn(const char* name) { this->Assign(this->TimeColumn, { name ? name : "" }); }
  const char* GetTimeColumn() const { return this->TimeColumn.c_str(); }
  ///@}

protected:
  vtkFrequencySpectrum();
  ~vtkFrequencySpectrum() override;

  void Describe(wallflow::Request& request) override;
  void Execute(wallflow::Request& request) override;
#ifndef __VTK_WRAP__
  std::string GatherSettings() const override;
  void Gather(
    wallflow::Request& request, wallflow::TimeSteps& steps, wallflow::FieldSeries& series) override;
  void Conclude(
    wallflow::Request& request, wallflow::TimeSteps& steps, wallflow::FieldSeries& series) override;
  std::vector<std::string> AddFields(wallflow::Request& request, wallflow::FlowInput& input,
    const wallflow::FieldSeries& series) override;
#endif

private:
  struct Result;
  void FilterTables(wallflow::Request& request);
  void PublishStrouhal(wallflow::Request& request, double peak) const;

  int Segments = 0;
  int Window = 0;
  double ReferenceLength = 1;
  double ReferenceVelocity = 1;
  double Frequency = 0;
  std::string TimeColumn;
  std::unique_ptr<Result> Kept;
};
