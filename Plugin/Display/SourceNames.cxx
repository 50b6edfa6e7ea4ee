#include "Plugin/Display/SourceNames.h"

#include "Common/Core/Error.h"

#include <vtkDataObject.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVXMLElement.h>
#include <vtkSMCoreUtilities.h>
#include <vtkSMOutputPort.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMPropertyIterator.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMVectorProperty.h>
#include <vtkSmartPointer.h>
#include <vtksys/SystemTools.hxx>

#include <algorithm>
#include <cctype>
#include <iomanip>
#include <iterator>

namespace wallflow
{
namespace
{
using Paths = vtksys::SystemTools;

Names ValuesOf(vtkSMProperty* property)
{
  const vtkSMPropertyHelper values(property);
  Names texts;
  for (unsigned int n = 0; n < values.GetNumberOfElements(); ++n)
  {
    texts.emplace_back(values.GetAsVariant(n).ToString());
  }
  return texts;
}

Names FilesOf(vtkSMProxy* reader)
{
  const char* name = vtkSMCoreUtilities::GetFileNameProperty(reader);
  Names files = name ? ValuesOf(reader->GetProperty(name)) : Names();
  files.erase(std::remove(files.begin(), files.end(), ""), files.end());
  return files;
}

/// The name of a file, or what those of a series start with, and a star.
std::string ShortName(const Names& files)
{
  const std::string first = Paths::GetFilenameName(files.front());
  const std::string last = Paths::GetFilenameName(files.back());
  const auto end = std::mismatch(first.begin(), first.end(), last.begin(), last.end()).first;
  return first == last ? first : std::string(first.begin(), end) + "*";
}

/// The last folder in a path that another path does not have in its place. Empty if none.
std::string FolderApart(const std::string& path, const std::string& other)
{
  Names ours;
  Names theirs;
  Paths::SplitPath(Paths::GetFilenamePath(Paths::CollapseFullPath(path)), ours);
  Paths::SplitPath(Paths::GetFilenamePath(Paths::CollapseFullPath(other)), theirs);
  const auto found =
    std::mismatch(ours.rbegin(), ours.rend(), theirs.rbegin(), theirs.rend()).first;
  return found == ours.rend() ? "" : *found;
}

void AddOnce(Names& names, const std::string& name)
{
  names.insert(names.end(), name.empty() || Has(names, name) ? 0 : 1, name);
}

/// Adds the settings in which a stage and those before it differ from another's. False if the two
/// pipelines are of other kinds.
bool AddSettingsApart(vtkSMOutputPort* port, vtkSMOutputPort* other, Names& settings)
{
  if (port == other || !port || !other)
  {
    return port == other;
  }
  vtkSMProxy* stage = port->GetSourceProxy();
  vtkSMProxy* rival = other->GetSourceProxy();
  if (std::string(stage->GetXMLName()) != rival->GetXMLName())
  {
    return false;
  }
  const auto each = vtk::TakeSmartPointer(stage->NewPropertyIterator());
  for (each->Begin(); !each->IsAtEnd(); each->Next())
  {
    const char* name = each->GetKey();
    auto* property = vtkSMVectorProperty::SafeDownCast(each->GetProperty());
    const char* file = vtkSMCoreUtilities::GetFileNameProperty(stage);
    // The symbols tell what Plot has chosen.
    if (!property || property->GetInformationOnly() || property->GetIsInternal() ||
      Has({ "Plot", file ? file : "" }, name) ||
      ValuesOf(property) == ValuesOf(rival->GetProperty(name)))
    {
      continue;
    }
    const Names values = ValuesOf(property);
    // The last element of a string property is the name of a chosen array.
    const bool numbers = values.size() > 1 && !property->IsA("vtkSMStringVectorProperty");
    std::string value = numbers ? Join(values, " ") : TextOf(stage, name);
    // A height is met by the nearest plane, whose own height the output gives.
    if (auto* met = port->GetDataInformation()->GetArrayInformation(name, vtkDataObject::FIELD);
        met && name == std::string("YPlus"))
    {
      value = Concat(std::setprecision(3), met->GetComponentRange(0)[0]);
    }
    AddOnce(settings, value.empty() ? "" : Concat(name, " = ", value));
  }
  return AddSettingsApart(InputOf(stage), InputOf(rival), settings);
}

const char* NamingProperty(vtkSMOutputPort* port)
{
  vtkPVXMLElement* hint = FirstHint(port, "ChartSource");
  return hint ? hint->GetAttribute("named_by") : nullptr;
}

/// The names, before those that are alike are told apart.
Names PlainNames(const std::vector<vtkSMOutputPort*>& ports)
{
  const auto identity = [](vtkSMProxy* origin)
  { return FilesOf(origin).empty() ? NameOf(origin) : Join(FilesOf(origin), "\n"); };
  Names origins;
  for (vtkSMOutputPort* port : ports)
  {
    AddOnce(origins, NamingProperty(port) ? "" : identity(OriginOf(port)));
  }
  Names names;
  for (vtkSMOutputPort* port : ports)
  {
    vtkSMProxy* origin = OriginOf(port);
    std::string name = GivenName(port->GetSourceProxy());
    if (name.empty() && NamingProperty(port))
    {
      name = TextOf(port->GetSourceProxy(), NamingProperty(port));
    }
    else if (name.empty() && origins.size() > 1)
    {
      const auto number = std::find(origins.begin(), origins.end(), identity(origin));
      name = GivenName(origin);
      if (name.empty())
      {
        name = FilesOf(origin).empty() ? Concat("data set ", number - origins.begin() + 1)
                                       : ShortName(FilesOf(origin));
      }
    }
    names.push_back(name);
  }
  return names;
}
}

std::string GivenName(vtkSMProxy* stage)
{
  const std::string name = NameOf(stage);
  const auto letters = [](const std::string& text)
  {
    std::string kept;
    std::copy_if(text.begin(), text.end(), std::back_inserter(kept),
      [](unsigned char letter) { return std::isalnum(letter) != 0; });
    return Paths::LowerCase(kept.substr(0, kept.find_last_not_of("0123456789") + 1));
  };
  const Names files = FilesOf(stage);
  const bool ofFile = !files.empty() && !name.empty() &&
    (name == Paths::GetFilenameName(files[0]) || name.back() == '*');
  const bool ofType =
    Has({ letters(stage->GetXMLName()), letters(stage->GetXMLLabel()) }, letters(name)) &&
    name.find(' ') == std::string::npos;
  return ofFile || ofType ? "" : name;
}

Names SourceNames(const std::vector<vtkSMOutputPort*>& ports)
{
  const Names plain = PlainNames(ports);
  Names names;
  for (std::size_t n = 0; n < ports.size(); ++n)
  {
    const Names files = FilesOf(OriginOf(ports[n]));
    Names folders;
    Names settings;
    for (std::size_t m = 0; m < ports.size(); ++m)
    {
      if (m == n || plain[m] != plain[n])
      {
        continue;
      }
      const Names others = FilesOf(OriginOf(ports[m]));
      const std::string folder =
        files.empty() || others.empty() ? "" : FolderApart(files[0], others[0]);
      AddOnce(folders, folder);
      if (folder.empty() && (!AddSettingsApart(ports[n], ports[m], settings) || files != others))
      {
        AddOnce(settings, Concat("no. ", n + 1));
      }
    }
    AddOnce(folders, plain[n]);
    settings.insert(settings.begin(), folders.empty() ? 0 : 1, Join(folders, "/"));
    names.push_back(Join(settings, ", "));
  }
  return names;
}
}
