#include "Readers/Sunfluidh/SunfluidhSetup.h"

#include "Common/Core/Axis.h"
#include "Readers/Sunfluidh/Namelist.h"
#include "Readers/Sunfluidh/SunfluidhHeader.h"

#include <set>

namespace wallflow::sunfluidh
{
namespace
{
constexpr std::array<std::array<const char*, 2>, 3> SideNames{ { { "West", "East" },
  { "Back", "Front" }, { "South", "North" } } };
// Judgements, far beyond any real set-up.
constexpr Index MostPorts = 100;
constexpr Index LargestInteger = 1000000000;
constexpr double SmallestDivisor = 1e-100; ///< so that a quotient of a namelist's numbers is finite

char IndexName(int axis)
{
  return "IJK"[axis];
}

std::vector<Namelist> Named(const std::vector<Namelist>& lists, const std::string& name)
{
  std::vector<Namelist> found;
  for (const Namelist& list : lists)
  {
    if (list.Name == Lower(name))
    {
      if (!list.Fault.empty())
      {
        throw Error(list.Fault);
      }
      found.push_back(list);
    }
  }
  return found;
}

/// The namelists of a repeated kind, up to the one that says that it is the last.
std::vector<Namelist> UpToEndOfBlock(
  const std::vector<Namelist>& lists, const std::string& name, Messages& assumed)
{
  std::vector<Namelist> block = Named(lists, name);
  const auto last = std::find_if(block.begin(), block.end(),
    [](const Namelist& list) { return list.Logical("End_of_Data_Block").value_or(false); });
  if (block.end() - last > 1)
  {
    assumed.Add(last->Where, "End_of_Data_Block ends the namelists ", name, ", so the ",
      block.end() - last - 1, " after it are ignored. Remove the key if the solver read on.");
    block.erase(last + 1, block.end());
  }
  return block;
}

/// Names the keys of a boundary's namelist that were not asked for, unless they hold one of the
/// words of keys that move no wall.
void ReportUnknownKeys(
  const Namelist& list, std::initializer_list<const char*> harmless, Messages& assumed)
{
  std::vector<std::string> unknown;
  std::string where;
  for (const auto& entry : list.Entries)
  {
    const auto holds = [&](const char* word)
    { return entry.first.find(word) != std::string::npos; };
    if (!entry.second.Asked && !entry.second.Values.empty() && !holds("end_of_data_block") &&
      std::none_of(harmless.begin(), harmless.end(), holds))
    {
      where = where.empty() ? entry.second.Where : where;
      unknown.push_back(entry.second.Key);
    }
  }
  if (!unknown.empty())
  {
    assumed.Add(where, "these keys are unknown, and ignored: ", Join(unknown, ", "),
      ". If they change a boundary, correct it with FlowSetup.");
  }
}

/// The keys of namelists that should be one. A Fortran READ meets the first, so that one wins.
Namelist Merged(const std::vector<Namelist>& lists, Messages& assumed)
{
  Namelist merged;
  for (const Namelist& list : lists)
  {
    for (const auto& [key, entry] : list.Entries)
    {
      if (merged.Entries.emplace(key, entry).first->second.Values != entry.Values)
      {
        assumed.Add(list.Where, "this namelist contradicts an earlier one, whose values are used.");
      }
    }
  }
  return merged;
}

void ReadFluid(const Namelist& list, Setup& setup)
{
  const std::string viscosityKey = "Reference_Dynamic_Viscosity";
  const auto viscosity = list.Number(viscosityKey);
  const auto density = list.Number("Reference_Density");
  if (viscosity && *viscosity < 0)
  {
    list.Reject(viscosityKey, "is negative.");
  }
  if (density && *density < SmallestDivisor)
  {
    list.Reject("Reference_Density", "is not positive.");
  }
  setup.Density = density.value_or(0);
  setup.Viscosity = viscosity.value_or(0) / density.value_or(1);
  if (viscosity && !density)
  {
    setup.Assumed.Add("The density is 1; input3d.dat has no Reference_Density.");
  }
  const double prandtl = list.Number("Prandtl").value_or(0);
  if (prandtl < 0)
  {
    list.Reject("Prandtl", "is negative.");
  }
  setup.Diffusivity = prandtl > SmallestDivisor ? setup.Viscosity / prandtl : 0;
  for (const Setup::Variation& variation :
    { Setup::Variation{ "Variable_Density", "density" }, { "Incomp_Multifluids", "density" },
      { "Incomp_Multifluids", "viscosity" }, { "Sutherland_Law_Enabled", "viscosity" },
      { "Multi_Species_Mixture_Law_for_Viscosity_Enabled", "viscosity" },
      { "Multi_Species_Mixture_Law_for_Thermal_Conductivity_Enabled", "diffusivity" } })
  {
    if (list.Logical(variation.Key).value_or(false))
    {
      setup.Variations.push_back(variation);
    }
  }
}

void ReadDomain(const Namelist& list, Setup& setup)
{
  setup.Cylindrical =
    list.Integer("Geometric_Layout", -LargestInteger, LargestInteger).value_or(0) != 0;

  setup.Processes = list.Integer("Total_Number_MPI_Processes", 0, LargestInteger).value_or(0);
  for (int axis = 0; axis < 3; ++axis)
  {
    const auto key = [&](const char* stem) { return Concat(stem, IndexName(axis), "_Direction"); };
    Setup::Direction& direction = setup.Directions[axis];
    direction.Regular = list.Logical("Regular_Mesh").value_or(false);
    const double start = list.Number(key("Start_Coordinate_")).value_or(0);
    const auto end = list.Number(key("End_Coordinate_"));
    if (end && *end < start)
    {
      list.Reject(key("End_Coordinate_"), "lies before the start.");
    }
    if (end && *end > start)
    {
      direction.Range = Interval{ start, *end };
    }
    direction.CellsPerSubdomain =
      list.Integer(key("Cells_Number_"), 0, MostCellsOnAnAxis).value_or(0);
    direction.Subdomains = std::max<Index>(
      1, list.Integer(key("Max_Number_MPI_Proc_"), 0, MostCellsOnAnAxis).value_or(1));
  }
}

void ReadBorders(const Namelist& list, Setup& setup)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    auto& borders = setup.Directions[axis].Borders;
    for (int side = 0; side < 2; ++side)
    {
      const std::string key = Concat(SideNames[axis][side], "_BC_Name");
      const std::string written = list.Text(key).value_or("");
      const std::string name = Lower(written);
      if (name == "periodic")
      {
        borders[side] = Setup::Border::Periodic;
      }
      else if (!name.empty() && name != "none")
      {
        borders[side] = Setup::Border::Open;
        if (name.rfind("sym", 0) != 0)
        {
          setup.Assumed.Add(key, " = ", Quoted(written), " is unknown, and taken as no wall.");
        }
      }
    }
    if (std::count(borders.begin(), borders.end(), Setup::Border::Periodic) == 1)
    {
      borders.fill(Setup::Border::Periodic);
      setup.Assumed.Add(
        AxisName(axis), " is periodic, though input3d.dat says so of one end only.");
    }
  }
  ReportUnknownKeys(list, {}, setup.Assumed);
}

std::string DataSetOf(const Namelist& list)
{
  return Lower(list.Text("Wall_BC_DataSetName").value_or("Set1"));
}

/// Returns the names of the data sets in which a wall moves.
std::set<std::string> ReadWallVelocities(const std::vector<Namelist>& lists, Setup& setup)
{
  std::map<std::string, std::vector<Namelist>> sets;
  for (const Namelist& list : lists)
  {
    sets[DataSetOf(list)].push_back(list);
    sets[DataSetOf(list)].back().Entries.erase("wall_bc_datasetname");
    sets[DataSetOf(list)].back().Entries.erase("end_of_data_block");
  }
  std::set<std::string> moving;
  for (const auto& [name, members] : sets)
  {
    const Namelist list = Merged(members, setup.Assumed);
    std::vector<std::string> special;
    for (int end = 0; end < 6; ++end)
    {
      for (int c = 0; c < 3; ++c)
      {
        const double speed =
          list.Number(Concat(SideNames[end / 2][end % 2], "_Wall_Velocity_", IndexName(c)))
            .value_or(0);
        if (speed != 0)
        {
          moving.insert(name);
        }
        if (name == "set1")
        {
          setup.Directions[end / 2].WallVelocities[end % 2][c] = speed;
        }
        for (const char* kind : { "_BC_Option", "_Function_Type" })
        {
          const std::string key =
            Concat(SideNames[end / 2][end % 2], "_Velocity_", IndexName(c), kind);
          if (const double value = list.Number(key).value_or(0); value != 0)
          {
            special.push_back(Concat(key, " = ", value));
          }
        }
      }
    }
    if (!special.empty())
    {
      setup.Assumed.Add("All walls have no slip and one uniform velocity, although ",
        Join(special, ", "), " in the data set ", Quoted(name),
        " may mean slip or a profile. Shear and wall units on such a wall may be wrong.");
    }
    ReportUnknownKeys(list, {}, setup.Assumed);
  }
  return moving;
}

void ReadPort(const Namelist& list, bool isInlet, Setup& setup)
{
  const int normal = static_cast<int>(list.Integer("Direction_Normal_Plan", 0, 3).value_or(0)) - 1;
  if (normal < 0)
  {
    if (!list.Entries.empty())
    {
      setup.Assumed.Add(list.Where, "this opening has no Direction_Normal_Plan, and is ignored.");
    }
    return;
  }
  if (Length(setup.Ports) == MostPorts)
  {
    Fail(list.Where, "there are more than ", MostPorts, " inlets and outlets.");
  }
  Opening area;
  area.Axis = normal;
  area.Lower[normal] = area.Upper[normal] = list.Number("Plan_Location_Coordinate").value_or(0);
  for (const auto& [span, axis] :
    { std::pair("First", normal == 0 ? 1 : 0), std::pair("Second", normal == 2 ? 1 : 2) })
  {
    const double start = list.Number(Concat("Start_Coordinate_of_", span, "_Span")).value_or(0);
    const double end = list.Number(Concat("End_Coordinate_of_", span, "_Span")).value_or(0);
    area.Lower[axis] = start == end ? -Setup::Unbounded : std::min(start, end);
    area.Upper[axis] = start == end ? Setup::Unbounded : std::max(start, end);
  }
  setup.Ports.push_back({ area, isInlet });
  ReportUnknownKeys(list,
    { "type_of_bc", "flow_direction", "reference_value", "profile", "species", "time_fct" },
    setup.Assumed);
}

void ReadBody(const Namelist& list, const std::set<std::string>& movingSets, Setup& setup)
{
  Setup::Body body;
  std::array<std::array<bool, 2>, 3> given{}; // by axis, for the floor and the ceiling
  for (int axis = 0; axis < 3; ++axis)
  {
    for (int corner = 0; corner < 8; ++corner)
    {
      const auto value = list.Number(Concat("X", IndexName(axis), "_", corner + 1));
      body.Corners[corner][axis] = value.value_or(0);
      given[axis][corner / 4] = given[axis][corner / 4] || value;
    }
    for (int corner = 0; corner < 4 && !given[axis][1]; ++corner)
    {
      body.Corners[corner + 4][axis] = body.Corners[corner][axis];
    }
  }
  if (!given[0][0] && !given[1][0])
  {
    if (!list.Entries.empty())
    {
      setup.Assumed.Add(list.Where, "this body has no corners, and is not masked.");
    }
    return;
  }
  for (const Vector3& corner : body.Corners)
  {
    body.HasHeight = body.HasHeight || corner[2] != body.Corners[0][2];
  }
  setup.Bodies.push_back(body);
  if (movingSets.count(DataSetOf(list)) > 0)
  {
    setup.Assumed.Add("Immersed bodies are at rest, although walls move in their data set ",
      Quoted(list.Text("Wall_BC_DataSetName").value_or("Set1")), ".");
  }
  ReportUnknownKeys(list, {}, setup.Assumed);
}
}

std::vector<double> Setup::Direction::RegularFaces() const
{
  return this->Regular && this->Range && this->Cells() > 0 && this->Cells() <= MostCellsOnAnAxis
    ? UniformFaces((*this->Range)[0], (*this->Range)[1] - (*this->Range)[0], this->Cells())
    : std::vector<double>();
}

Setup Setup::Parse(const TextFile& file)
{
  const std::vector<Namelist> lists = Namelist::ParseAll(file);
  if (lists.empty())
  {
    Fail(file.Path, file.Lines.empty() ? ": is empty." : ": holds no Fortran namelist.",
      " Without this file, the fields can be read with no set-up.");
  }
  // A file that ends within a namelist has lost whatever followed.
  if (lists.back().Fault.find("no closing") != std::string::npos)
  {
    throw Error(lists.back().Fault);
  }
  Setup setup;
  setup.Path = file.Path;
  const auto single = [&](const char* name) { return Merged(Named(lists, name), setup.Assumed); };
  const auto repeated = [&](const char* name)
  { return UpToEndOfBlock(lists, name, setup.Assumed); };
  ReadFluid(single("Fluid_Properties"), setup);
  ReadDomain(single("Domain_Features"), setup);
  ReadBorders(single("Border_Domain_Boundary_Conditions"), setup);
  const std::set<std::string> movingSets =
    ReadWallVelocities(repeated("Velocity_Wall_Boundary_Condition_Setup"), setup);
  for (const Namelist& list : repeated("Inlet_Boundary_Conditions"))
  {
    ReadPort(list, true, setup);
  }
  for (const Namelist& list : repeated("Outlet_Boundary_Conditions"))
  {
    ReadPort(list, false, setup);
  }
  for (const Namelist& list : repeated("Polyhedral_Immersed_Bodies"))
  {
    ReadBody(list, movingSets, setup);
  }
  for (const Namelist& list : Named(lists, "Cylindrical_Immersed_Bodies"))
  {
    if (!list.Entries.empty())
    {
      setup.Assumed.Add("The body of Cylindrical_Immersed_Bodies is not masked, since its keys are "
                        "unknown. Its cells count as fluid.");
    }
  }
  return setup;
}

std::optional<Setup> Setup::Find(const std::string& path)
{
  const std::string found = FindCompanion(path, "DATASETUP", "input3d.dat");
  return found.empty() ? std::nullopt : std::optional(Parse(TextFile::Read(found)));
}
}
