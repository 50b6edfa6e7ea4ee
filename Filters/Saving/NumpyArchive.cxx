#include "Filters/Saving/NumpyArchive.h"

#include "Common/Core/Error.h"

#include <vtk_zlib.h>

namespace wallflow
{
namespace
{
// The layouts are those of PKWARE's APPNOTE and of numpy.lib.format, version 1.0.
constexpr std::string_view LocalSignature = "PK\3\4";
constexpr std::string_view Suffix = ".npy";
constexpr std::size_t ArrayHeaderBytes = 128;
constexpr std::size_t NameLengthAt = 26;
constexpr std::size_t NameAt = 30;
constexpr std::size_t LocalExtraBytes = 20;
constexpr std::uint64_t Zip64Version = 45;
constexpr std::uint64_t FirstDay = 0x21;
constexpr std::uint64_t SeeZip64 = 0xFFFFFFFF;

/// Numbers with their sizes in bytes, the least significant byte first.
std::string Pack(std::initializer_list<std::pair<std::uint64_t, int>> fields)
{
  std::string bytes;
  for (const auto& [value, size] : fields)
  {
    for (int n = 0; n < size; ++n)
    {
      bytes += static_cast<char>(value >> 8 * n & 0xFF);
    }
  }
  return bytes;
}

std::uint64_t Unpack(std::string_view bytes)
{
  std::uint64_t value = 0;
  for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte)
  {
    value = value << 8 | static_cast<unsigned char>(*byte);
  }
  return value;
}

std::string ArrayHeader(bool isText, std::size_t bytes)
{
  const std::uint16_t one = 1;
  const char order = *reinterpret_cast<const char*>(&one) == 1 ? '<' : '>';
  std::string header = "\x93NUMPY" + Pack({ { 1, 1 }, { 0, 1 }, { ArrayHeaderBytes - 10, 2 } }) +
    Concat("{'descr': '", isText ? Concat("|S", bytes) : Concat(order, "f8"),
      "', 'fortran_order': False, 'shape': (", isText ? "" : Concat(bytes / sizeof(double), ","),
      "), }");
  header.resize(ArrayHeaderBytes - 1, ' ');
  return header + '\n';
}

uLong Checksum(uLong sum, std::string_view bytes)
{
  constexpr std::size_t step = 1U << 30;
  for (std::size_t at = 0; at < bytes.size(); at += step)
  {
    sum = crc32(sum, reinterpret_cast<const Bytef*>(bytes.data() + at),
      static_cast<uInt>(std::min(step, bytes.size() - at)));
  }
  return sum;
}

/// All of an archive that is not its entries' values.
class Framing
{
public:
  /// What stands before the values of the next entry.
  std::string Before(const std::string& entry, bool isText, std::string_view values)
  {
    const std::string name = entry + std::string(Suffix);
    const std::string array = ArrayHeader(isText, values.size());
    const std::uint64_t size = array.size() + values.size();
    const std::string shared = Pack(
      { { Zip64Version, 2 }, { 0, 6 }, { FirstDay, 2 }, { Checksum(Checksum(0, array), values), 4 },
        { SeeZip64, 4 }, { SeeZip64, 4 }, { name.size(), 2 } });
    this->Directory += "PK\1\2" + Pack({ { Zip64Version, 2 } }) + shared +
      Pack({ { 28, 2 }, { 0, 2 }, { 0, 8 }, { SeeZip64, 4 } }) + name +
      Pack({ { 1, 2 }, { 24, 2 }, { size, 8 }, { size, 8 }, { this->Offset, 8 } });
    std::string header = std::string(LocalSignature) + shared + Pack({ { LocalExtraBytes, 2 } }) +
      name + Pack({ { 1, 2 }, { 16, 2 }, { size, 8 }, { size, 8 } }) + array;
    this->Offset += header.size() + values.size();
    ++this->Count;
    return header;
  }

  std::string End() const
  {
    const std::uint64_t size = this->Directory.size();
    return this->Directory + "PK\6\6" +
      Pack({ { 44, 8 }, { Zip64Version, 2 }, { Zip64Version, 2 }, { 0, 8 }, { this->Count, 8 },
        { this->Count, 8 }, { size, 8 }, { this->Offset, 8 } }) +
      "PK\6\7" + Pack({ { 0, 4 }, { this->Offset + size, 8 }, { 1, 4 } }) + "PK\5\6" +
      Pack({ { 0, 4 }, { SeeZip64, 4 }, { SeeZip64, 4 }, { SeeZip64, 4 }, { 0, 2 } });
  }

private:
  std::string Directory;
  std::uint64_t Offset = 0;
  std::uint64_t Count = 0;
};

std::string_view Part(std::string_view bytes, std::uint64_t at, std::uint64_t size)
{
  if (at > bytes.size() || size > bytes.size() - at)
  {
    Fail("is cut short or damaged");
  }
  return bytes.substr(at, size);
}
}

void WriteArchive(const Metadata& entries, const ByteSink& write)
{
  Framing framing;
  for (const auto& [name, text] : entries.Texts)
  {
    write(framing.Before(name, true, text) + text);
  }
  for (const auto& [name, numbers] : entries.Numbers)
  {
    const std::string_view values(
      reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(double));
    write(framing.Before(name, false, values));
    write(values);
  }
  write(framing.End());
}

bool StartsAsArchive(std::string_view bytes)
{
  return bytes.substr(0, LocalSignature.size()) == LocalSignature;
}

Metadata ReadArchive(std::string_view bytes)
{
  Metadata entries;
  Framing framing;
  while (StartsAsArchive(bytes))
  {
    const std::string_view file = Part(bytes, NameAt, Unpack(Part(bytes, NameLengthAt, 2)));
    const std::string name(Part(file, 0, file.size() - Suffix.size()));
    const std::size_t start = NameAt + file.size() + LocalExtraBytes;
    const std::string_view array = Part(bytes, start, Unpack(Part(bytes, start - 8, 8)));
    const std::string_view values = Part(array, ArrayHeaderBytes, array.size() - ArrayHeaderBytes);
    const bool isText = array.substr(0, ArrayHeaderBytes) == ArrayHeader(true, values.size());
    if (bytes.substr(0, start + ArrayHeaderBytes) != framing.Before(name, isText, values) ||
      (!isText && values.size() % sizeof(double) != 0))
    {
      Fail("is damaged, or was written by another program");
    }
    if (isText)
    {
      entries.Texts[name] = values;
    }
    else
    {
      std::vector<double>& numbers = entries.Numbers[name];
      numbers.resize(values.size() / sizeof(double));
      std::copy(values.begin(), values.end(), reinterpret_cast<char*>(numbers.data()));
    }
    bytes.remove_prefix(start + array.size());
  }
  if (bytes != framing.End())
  {
    Fail("is cut short or damaged");
  }
  return entries;
}
}
