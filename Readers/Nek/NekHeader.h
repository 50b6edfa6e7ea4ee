#pragma once

#include "Common/Core/Field.h"

#include <string>
#include <vector>

namespace wallflow::nek
{
/// Fact: the text and the number that tells the byte order. The elements' numbers follow.
constexpr Index HeaderBytes = 136;
/// Fact: elements are numbered with 32 bits.
constexpr Index MostElements = 2147483647;

constexpr const char* Coordinates = "Coordinates";
constexpr const char* Velocity = "Velocity";
constexpr const char* Pressure = "Pressure";
constexpr const char* Temperature = "Temperature";

/// One field, for all elements of a file.
struct Block
{
  std::string Name;
  int Components = 1;
  int ComponentsBefore = 0;
};

/// What the start of a field file says.
struct Header
{
  std::string Path;
  Precision Type = Precision::Single;
  bool Swapped = false;
  int Nodes = 0; ///< along an edge of an element
  int Dimensions = 3;
  Index Elements = 0;
  Index AllElements = 0; ///< in all parts of the step
  double Time = 0;
  Index Part = 0;
  Index Parts = 1;
  std::string Code; ///< such as XUPT
  std::vector<Block> Blocks;
  bool PressureOnGaussPoints = false;

  /// Throws, naming the file, unless it starts with a sound header.
  static Header Read(const std::string& path);

  Index NodesInElement() const
  {
    return Index{ this->Nodes } * this->Nodes * (this->Dimensions == 3 ? this->Nodes : 1);
  }
  /// Null if the file lacks the block.
  const Block* Find(const std::string& name) const;
  /// Where the values start that follow so many components.
  Index OffsetAfter(int components) const;
  /// Throws unless the file has the size that the header implies.
  void RequireSize(Index bytes) const;
};
}
