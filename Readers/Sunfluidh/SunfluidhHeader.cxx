#include "Readers/Sunfluidh/SunfluidhHeader.h"

#include "Readers/IO/TextFile.h"

#include <cmath>

namespace wallflow::sunfluidh
{
namespace
{
constexpr Index NameLength = 6;     ///< a fact of the format
constexpr Index BytesPerRead = 512; ///< judgement: all of a usual header but its coordinates
// Judgements, far beyond any real run. A count that exceeds them is damage, or another layout.
constexpr Index MostFields = 1000;
constexpr Index MostSnapshotsInAFile = 100000;
constexpr Index MostRoomForSnapshots = 100 * MostSnapshotsInAFile;
constexpr Index MostTableEntries = 1000000;
constexpr Index MostOldVersion = 65535; ///< an older file starts with a small positive count
/// Overflow bound: the bytes of so many values still fit in an Index.
constexpr double MostValues = 1e17;

/// Fills a Header, checking each count against the file's size before it is used.
class Parser
{
public:
  Parser(const InputFile& file, FileKind kind)
    : File(file)
  {
    this->Result.Path = file.Path();
    this->Result.Kind = kind;
  }

  Header Run()
  {
    this->ReadVersion();
    this->Fields = this->Count("number of fields", 1, MostFields);
    if (this->Result.Version == -3)
    {
      this->ReadVersion3();
    }
    else if (this->Result.Kind == FileKind::Snapshot)
    {
      this->ReadOldSnapshot();
    }
    else if (this->Result.Kind == FileKind::Statistics)
    {
      this->ReadOldStatistics();
    }
    else
    {
      this->ReadOldSlice();
    }
    this->Finish();
    return std::move(this->Result);
  }

private:
  void Skip(Index bytes)
  {
    this->Position += bytes;
    if (this->Position > this->File.Size())
    {
      Fail(this->File.Path(), ": is cut short or damaged: its header needs at least ",
        this->Position, " bytes, but the file has ", this->File.Size(), ".");
    }
  }

  const char* Take(Index bytes)
  {
    const Index start = this->Position;
    this->Skip(bytes);
    if (this->Position > this->BufferStart + Length(this->Buffer))
    {
      this->BufferStart = start;
      this->Buffer.resize(std::min(std::max(bytes, BytesPerRead), this->File.Size() - start));
      this->File.Read(start, Length(this->Buffer), this->Buffer.data());
    }
    return this->Buffer.data() + (start - this->BufferStart);
  }

  Index Integer() { return Load<std::int32_t>(this->Take(4), this->Result.Swapped); }
  double Real() { return this->Result.DecodeReal(this->Take(this->Result.RealBytes())); }

  Index Count(const char* what, Index least, Index most)
  {
    const Index count = this->Integer();
    if (count < least || count > most)
    {
      Fail(this->File.Path(), ": is damaged or has another layout: its ", what, " is ", count,
        "; expected ", least, " to ", most, ".");
    }
    return count;
  }

  void ReadVersion()
  {
    if (this->File.Size() == 0)
    {
      Fail(this->File.Path(), ": is empty.");
    }
    const char* bytes = this->Take(4);
    for (const bool swapped : { HostIsLittleEndian, !HostIsLittleEndian })
    {
      const auto version = Load<std::int32_t>(bytes, swapped);
      if (version == -2 || version == -3)
      {
        this->Result.Version = version;
        this->Result.Swapped = swapped;
        return;
      }
      if (version > 0 && version <= MostOldVersion)
      {
        Fail(this->File.Path(), ": starts with ", version,
          ", which marks an older Sunfluidh format. Only versions -2 and -3 can be read.");
      }
    }
    const Index native = Load<std::int32_t>(bytes, false);
    const Index swapped = Load<std::int32_t>(bytes, true);
    Fail(this->File.Path(), ": has the unknown version ",
      std::abs(native) < std::abs(swapped) ? native : swapped,
      ", or is not a Sunfluidh file. Only versions -2 and -3 can be read.");
  }

  void SkipTable(Index entryBytes)
  {
    this->Skip(entryBytes * (this->Fields + this->Count("table length", 0, MostTableEntries)));
  }
  void SkipFlags() { this->Skip(4 * this->Count("number of flags", 0, MostTableEntries)); }

  void ReadSizes()
  {
    for (int axis = 0; axis < 3; ++axis)
    {
      constexpr std::array<const char*, 3> names{ "size nx", "size ny", "size nz" };
      this->Result.Stored[axis] = this->Count(names[axis], 1, MostCellsOnAnAxis + 2);
    }
  }

  void ReadPrecision()
  {
    this->Result.Type =
      this->Count("precision code", 1, 2) == 1 ? Precision::Single : Precision::Double;
  }

  void ReadSystemAndCentring()
  {
    this->Result.CoordinateSystem = this->Integer();
    this->Result.Staggered = this->Integer() != 1 && this->Result.Kind == FileKind::Snapshot;
  }

  void ReadPlane()
  {
    this->Result.SliceNormal = static_cast<int>(this->Count("slice direction", 1, 3)) - 1;
    this->Skip(4); // the plane's index; its coordinate says more
  }

  void ReadNames()
  {
    for (Index field = 0; field < this->Fields; ++field)
    {
      std::string name(this->Take(NameLength), NameLength);
      std::replace(name.begin(), name.end(), '\0', ' ');
      if (!std::all_of(name.begin(), name.end(), [](char c) { return c >= ' ' && c <= '~'; }))
      {
        Fail(this->File.Path(), ": is damaged or has another layout: the name of field ", field + 1,
          " is not text.");
      }
      name = Trim(name).empty() ? "Unnamed" : std::string(Trim(name));
      std::vector<std::string>& names = this->Result.Names;
      const bool taken = std::count(names.begin(), names.end(), name) > 0 || name == "Fluid";
      names.push_back(taken ? Concat(name, " (field ", field + 1, ")") : name);
    }
  }

  void ReadCentres()
  {
    const Index size = this->Result.RealBytes();
    for (int axis = 0; axis < 3; ++axis)
    {
      const char* bytes = this->Take(size * this->Result.Stored[axis]);
      std::vector<double>& centres = this->Result.Centres[axis];
      for (Index i = 0; i < this->Result.Stored[axis]; ++i)
      {
        const double centre = this->Result.DecodeReal(bytes + i * size);
        if (!(std::abs(centre) < AbsurdSize) || (i > 0 && !(centre > centres.back())))
        {
          Fail(this->File.Path(), ": is damaged or has another layout: its ", AxisName(axis),
            " coordinates are not finite and increasing (number ", i + 1, " is ", centre, ").");
        }
        centres.push_back(centre);
      }
    }
  }

  void AddTime(double time)
  {
    if (!std::isfinite(time))
    {
      Fail(this->File.Path(), ": is damaged: its time is ", time, ".");
    }
    this->Result.Times.push_back(time);
  }

  void ReadVersion3()
  {
    this->SkipTable(8);
    this->ReadSizes();
    this->ReadPrecision();
    this->ReadSystemAndCentring();
    this->ReadNames();
    this->AddTime(this->Real());
    this->ReadCentres();
    if (this->Result.Kind == FileKind::Slice)
    {
      this->ReadPlane();
    }
    else if (this->Result.Kind == FileKind::Statistics)
    {
      this->Result.SpaceAverage = this->Integer();
      this->Result.Samples = this->Integer();
      this->Skip(4); // range number
      this->Result.WindowLength = this->Real();
    }
  }

  void ReadOldSnapshot()
  {
    this->SkipTable(4);
    this->ReadSizes();
    this->ReadPrecision();
    this->Skip(4); // problem type
    this->ReadSystemAndCentring();
    this->SkipFlags();
    this->ReadNames();
    this->AddTime(this->Real());
    this->Skip(2 * this->Result.RealBytes()); // Re, Ra
    this->ReadCentres();
  }

  void ReadOldStatistics()
  {
    this->Result.Type = Precision::Double;
    this->SkipTable(4);
    this->ReadSizes();
    this->Result.SpaceAverage = this->Integer();
    this->Result.CoordinateSystem = this->Integer();
    this->Result.Samples = this->Integer();
    this->Skip(4); // total samples
    this->SkipFlags();
    this->ReadNames();
    this->Result.WindowLength = this->Real();
    this->Skip(3 * this->Result.RealBytes()); // an unknown value, Re, Ra
    this->ReadCentres();
    this->Result.Times = { NotANumber };
  }

  void ReadOldSlice()
  {
    const Index room = this->Count("snapshot capacity", 0, MostRoomForSnapshots);
    this->Skip(4 * (this->Count("table length", 0, MostTableEntries) + (this->Fields + 1) * room));
    this->ReadPlane();
    this->ReadSizes();
    this->ReadPrecision();
    this->Skip(4); // problem type
    this->ReadSystemAndCentring();
    this->ReadNames();
    this->Skip(4 + 2 * this->Result.RealBytes()); // iteration, Re, Ra
    this->ReadCentres();
    this->Snapshots = this->Count("snapshot count", 1, MostSnapshotsInAFile);
    this->AddTime(this->Real());
  }

  void Finish()
  {
    Header& header = this->Result;
    const Index3& n = header.Stored;
    if (header.SliceNormal >= 0 && n[header.SliceNormal] != 1)
    {
      Fail(header.Path, ": is a slice normal to ", AxisName(header.SliceNormal), ", but has ",
        n[header.SliceNormal], " planes in that direction.");
    }
    header.FirstField = this->Position;
    const std::string contents = Concat(this->Fields, " fields of ", n[0], " x ", n[1], " x ", n[2],
      " values", this->Snapshots > 1 ? Concat(" at ", this->Snapshots, " times") : "");
    if (static_cast<double>(header.StoredBox().Count()) *
        static_cast<double>(this->Fields * this->Snapshots) >
      MostValues)
    {
      Fail(header.Path, ": is damaged: its header announces ", contents, ", but the file has ",
        this->File.Size(), " bytes.");
    }
    const Index expected = header.FieldOffset(this->Snapshots - 1, this->Fields);
    const Index announced = this->Snapshots;
    while (this->Snapshots > 0 &&
      header.FieldOffset(this->Snapshots - 1, this->Fields) > this->File.Size())
    {
      --this->Snapshots;
    }
    if (this->Snapshots > 0 && this->Snapshots < announced)
    {
      header.Loss = Concat(header.Path, ": is cut short: only the first ", this->Snapshots,
        " of its ", announced, " snapshots are whole, and can be read.");
    }
    else if (expected != this->File.Size())
    {
      header.Damage = Concat(header.Path,
        expected > this->File.Size() ? ": is cut short: " : ": is longer than its header says: ",
        contents, " need ", expected, " bytes, but the file has ", this->File.Size(), ".",
        header.SpaceAverage != 0 ? " It is averaged in space, whose layout is unknown." : "");
      return;
    }
    for (Index snapshot = 1; snapshot < this->Snapshots; ++snapshot)
    {
      this->AddTime(
        header.RealAt(this->File, header.FieldOffset(snapshot, 0) - header.RealBytes()));
    }
  }

  const InputFile& File;
  Header Result;
  Index Fields = 0;
  Index Snapshots = 1;
  Index Position = 0;
  Index BufferStart = 0;
  std::vector<char> Buffer;
};
}

Header Header::Inspect(const std::string& path)
{
  const InputFile file(path);
  if (const auto name = FieldFileName::Parse(path))
  {
    return Parser(file, name->Kind).Run();
  }
  for (const FileKind kind : { FileKind::Slice, FileKind::Statistics })
  {
    const auto header = IfSound([&] { return Parser(file, kind).Run(); });
    if (header && header->Damage.empty() && header->Loss.empty())
    {
      return *header;
    }
  }
  return Parser(file, FileKind::Snapshot).Run();
}

Index Header::FieldIndex(const std::string& name) const
{
  const auto found = std::find(this->Names.begin(), this->Names.end(), name);
  if (found == this->Names.end())
  {
    Fail(this->Path, ": lacks the field ", name, ", which other files of the series hold.");
  }
  return found - this->Names.begin();
}

Index Header::FieldOffset(Index snapshot, Index field) const
{
  // Each later snapshot follows its own time.
  const Index fieldsBefore = snapshot * Length(this->Names) + field;
  return this->FirstField +
    (fieldsBefore * this->StoredBox().Count() + snapshot) * this->RealBytes();
}

int Header::StaggeredAxis(Index field) const
{
  for (int axis = 0; axis < 3 && this->Staggered; ++axis)
  {
    if (this->Names[field] == std::string(1, "UVW"[axis]) && this->Stored[axis] > 1)
    {
      return axis;
    }
  }
  return -1;
}

double Header::DecodeReal(const char* bytes) const
{
  return this->Type == Precision::Single ? Load<float>(bytes, this->Swapped)
                                         : Load<double>(bytes, this->Swapped);
}

double Header::RealAt(const InputFile& file, Index offset) const
{
  std::array<char, sizeof(double)> bytes{};
  file.Read(offset, this->RealBytes(), bytes.data());
  return this->DecodeReal(bytes.data());
}

double Header::Value(const InputFile& file, Index field, Index sample) const
{
  return this->RealAt(file, this->FieldOffset(0, field) + sample * this->RealBytes());
}
}
