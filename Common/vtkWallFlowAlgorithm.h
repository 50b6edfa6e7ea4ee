/**
 * @class vtkWallFlowAlgorithm
 * @brief The base of every WallFlow stage, and the one place where an exception becomes a VTK
 * error.
 *
 * A stage that fails reports once, on rank 0, sets its error code, and leaves empty outputs on
 * every rank. It still tells the executive that it ran, since filters downstream would otherwise
 * keep stale data.
 *
 * The executive is ParaView's, or VTK's. The information pass announces only extents that are true;
 * where only the data can tell them, Preview reads one time step.
 */
#pragma once

#include "WallFlowCommonModule.h"

#include <vtkAlgorithm.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

///@{
/// vtkSetMacro and vtkGetMacro, for a property that is a member of a plain struct.
#define wallflowProperty(name, type, member)                                                       \
  void Set##name(type value)                                                                       \
  {                                                                                                \
    this->Assign(this->member, value);                                                             \
  }                                                                                                \
  type Get##name() const                                                                           \
  {                                                                                                \
    return this->member;                                                                           \
  }
#define wallflowPair(name, member)                                                                 \
  void Set##name(double first, double second)                                                      \
  {                                                                                                \
    this->Assign(this->member, { first, second });                                                 \
  }                                                                                                \
  void Set##name(const double values[2])                                                           \
  {                                                                                                \
    this->Set##name(values[0], values[1]);                                                         \
  }                                                                                                \
  const double* Get##name() const VTK_SIZEHINT(2)                                                  \
  {                                                                                                \
    return this->member.data();                                                                    \
  }
#define wallflowTriple(name, member)                                                               \
  void Set##name(double x, double y, double z)                                                     \
  {                                                                                                \
    this->Assign(this->member, { x, y, z });                                                       \
  }                                                                                                \
  void Set##name(const double values[3])                                                           \
  {                                                                                                \
    this->Set##name(values[0], values[1], values[2]);                                              \
  }                                                                                                \
  const double* Get##name() const VTK_SIZEHINT(3)                                                  \
  {                                                                                                \
    return this->member.data();                                                                    \
  }
///@}

/// A list of numbers. Get gives NaN for an index that the list lacks.
#define wallflowList(name, member)                                                                 \
  void Add##name(double value)                                                                     \
  {                                                                                                \
    this->member.push_back(value);                                                                 \
    this->Modified();                                                                              \
  }                                                                                                \
  void RemoveAll##name##s()                                                                        \
  {                                                                                                \
    this->Assign(this->member, {});                                                                \
  }                                                                                                \
  int GetNumberOf##name##s() const                                                                 \
  {                                                                                                \
    return static_cast<int>(this->member.size());                                                  \
  }                                                                                                \
  double Get##name(int index) const                                                                \
  {                                                                                                \
    return index >= 0 && index < this->GetNumberOf##name##s() ? this->member[index] : NAN;         \
  }

namespace wallflow
{
struct Request;
}

class WALLFLOWCOMMON_EXPORT vtkWallFlowAlgorithm : public vtkAlgorithm
{
public:
  vtkTypeMacro(vtkWallFlowAlgorithm, vtkAlgorithm);
  void PrintSelf(ostream& os, vtkIndent indent) override;
  vtkWallFlowAlgorithm(const vtkWallFlowAlgorithm&) = delete;
  void operator=(const vtkWallFlowAlgorithm&) = delete;

  vtkTypeBool ProcessRequest(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;

  /// An abort changes no setting. It may reach one rank alone, which must not count as modified.
  void SetAbortExecute(vtkTypeBool abort) override { this->AbortExecute = abort; }

  /// The single values of the last run, one a line.
  const char* GetSummary() { return this->Summary.c_str(); }

protected:
  enum class OutputKind
  {
    LikeInput,
    Grid,
    Table,
    Surface,
    Reduced ///< a new grid, which is curved if the input is
  };

  vtkWallFlowAlgorithm(int inputPorts, std::vector<OutputKind> outputs);
  ~vtkWallFlowAlgorithm() override = default;

  /// The data-object pass: whether outputs that follow the input are vtkStructuredGrids.
  virtual bool GivesCurvedGrid(wallflow::Request& request);
  /// The information pass. If it throws, the error is reported when data is asked for.
  virtual void Describe(wallflow::Request&) {}
  /// The update-extent pass.
  virtual void RequestInput(wallflow::Request&) {}
  /// The data pass.
  virtual void Execute(wallflow::Request& request) = 0;

  /// For Describe: runs Execute on the input's present step, with outputs that are thrown away, and
  /// announces the grids that it has begun. Collective.
  void Preview(wallflow::Request& request);

  int FillOutputPortInformation(int port, vtkInformation* information) override;
  bool PassesInput(int port) const { return this->OutputKinds[port] == OutputKind::LikeInput; }

  /// Sets a property, and marks the stage as modified if that changed it.
  template <typename Value>
  void Assign(Value& property, const Value& value)
  {
    if (property != value)
    {
      property = value;
      this->Modified();
    }
  }

#ifndef __VTK_WRAP__
  /// Brings this rank's piece of the input up to date, at another time if one is given. False if
  /// the stage before gave up. The stages upstream may be collective.
  bool UpdateInput(wallflow::Request& request, std::optional<double> time = {});

  /// One line of PrintSelf, with numbers, texts or lists of numbers.
  template <typename... Values>
  static void PrintLine(ostream& os, vtkIndent indent, const char* name, const Values&... values)
  {
    [[maybe_unused]] const auto print = [&](const auto& value)
    {
      using Value = std::decay_t<decltype(value)>;
      if constexpr (std::is_class_v<Value> && !std::is_same_v<Value, std::string>)
      {
        std::for_each(value.begin(), value.end(), [&](const auto& item) { os << " " << item; });
      }
      else
      {
        os << " " << value;
      }
    };
    os << indent << name << ":";
    (print(values), ...);
    os << "\n";
  }
#endif

private:
  void CreateOutputs(wallflow::Request& request);
  void RunInformationPass(wallflow::Request& request);
  std::string RunDataPass(wallflow::Request& request);
  void SettleOutputs(wallflow::Request& request, bool failed);
  void Report(wallflow::Request& request, const std::string& failure);

  std::vector<OutputKind> OutputKinds;
  std::string InformationFailure;
  std::string Summary;
  std::string Reported; ///< the time and the messages of the last run
};
