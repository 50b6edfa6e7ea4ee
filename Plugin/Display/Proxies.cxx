#include "Plugin/Display/Proxies.h"

#include <vtkCommand.h>
#include <vtkNew.h>
#include <vtkPVXMLElement.h>
#include <vtkSMEnumerationDomain.h>
#include <vtkSMOutputPort.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxyIterator.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMStringVectorProperty.h>
#include <vtkSMTrace.h>
#include <vtksys/SystemTools.hxx>

#include <algorithm>
#include <iterator>
#include <sstream>

namespace wallflow
{
namespace
{
class Callback : public vtkCommand
{
public:
  static Callback* New() { return new Callback; }
  void Execute(vtkObject*, unsigned long, void* data) override { this->Function(data); }

  std::function<void(void*)> Function;
};

template <typename Item>
std::vector<Item> Split(const std::string& text)
{
  std::istringstream words(text);
  words.imbue(std::locale::classic());
  return { std::istream_iterator<Item>(words), std::istream_iterator<Item>() };
}

std::string AnnotationKey(const std::string& key)
{
  return "WallFlow." + key;
}
}

bool Has(const Names& names, const std::string& name)
{
  return std::find(names.begin(), names.end(), name) != names.end();
}

void Observe(vtkObject* subject, unsigned long event, std::function<void(void*)> callback)
{
  constexpr float afterParaViews = -1;
  vtkNew<Callback> observer;
  observer->Function = std::move(callback);
  subject->AddObserver(event, observer, afterParaViews);
}

vtkSMOutputPort* InputOf(vtkSMProxy* proxy)
{
  vtkSMProperty* input = proxy ? proxy->GetProperty("Input") : nullptr;
  const bool connected = input && input->IsA("vtkSMInputProperty") &&
    vtkSMPropertyHelper(input).GetNumberOfElements() > 0;
  return connected ? vtkSMPropertyHelper(input).GetAsOutputPort() : nullptr;
}

vtkSMProxy* OriginOf(vtkSMOutputPort* port)
{
  while (vtkSMOutputPort* before = InputOf(port->GetSourceProxy()))
  {
    port = before;
  }
  return port->GetSourceProxy();
}

std::string NameOf(vtkSMProxy* proxy, const char* group)
{
  const char* name = proxy->GetSessionProxyManager()->GetProxyName(group, proxy);
  return name ? name : proxy->GetXMLName();
}

std::vector<vtkSMProxy*> ViewsOf(vtkSMSessionProxyManager* session)
{
  std::vector<vtkSMProxy*> views;
  vtkNew<vtkSMProxyIterator> all;
  all->SetSessionProxyManager(session);
  all->SetModeToOneGroup();
  for (all->Begin("views"); !all->IsAtEnd(); all->Next())
  {
    views.push_back(all->GetProxy());
  }
  return views;
}

std::vector<vtkSMProxy*> ShownIn(vtkSMProxy* view)
{
  std::vector<vtkSMProxy*> shown;
  const vtkSMPropertyHelper all(view, "Representations");
  for (unsigned int n = 0; n < all.GetNumberOfElements(); ++n)
  {
    vtkSMProxy* display = all.GetAsProxy(n);
    if (InputOf(display) && vtkSMPropertyHelper(display, "Visibility", true).GetAsInt() != 0)
    {
      shown.push_back(display);
    }
  }
  return shown;
}

std::string TextOf(vtkSMProxy* proxy, const char* property)
{
  vtkSMProperty* found = proxy->GetProperty(property);
  const unsigned int count = found ? vtkSMPropertyHelper(found).GetNumberOfElements() : 0;
  if (count == 0)
  {
    return "";
  }
  const vtkSMPropertyHelper value(found);
  auto* choices = found->FindDomain<vtkSMEnumerationDomain>();
  const char* entry = choices ? choices->GetEntryTextForValue(value.GetAsInt()) : nullptr;
  return entry ? std::string(entry) : std::string(value.GetAsVariant(count - 1).ToString());
}

void SetText(vtkSMProxy* proxy, const char* property, const std::string& text)
{
  vtkSMProperty* found = proxy->GetProperty(property);
  if (!found)
  {
    return;
  }
  SM_SCOPED_TRACE(PropertiesModified).arg(proxy);
  const std::vector<double> numbers =
    found->IsA("vtkSMStringVectorProperty") ? std::vector<double>() : Split<double>(text);
  if (numbers.empty())
  {
    vtkSMPropertyHelper(found).Set(text.c_str());
  }
  for (unsigned int n = 0; n < numbers.size(); ++n)
  {
    vtkSMPropertyHelper(found).Set(n, numbers[n]);
  }
  proxy->UpdateVTKObjects();
}

void KeepText(vtkSMProxy* proxy, const char* property, const std::string& text)
{
  if (TextOf(proxy, property) != text)
  {
    SetText(proxy, property, text);
  }
}

void SetTexts(vtkSMProxy* proxy, const char* property, const Names& texts)
{
  auto* found = vtkSMStringVectorProperty::SafeDownCast(proxy->GetProperty(property));
  if (found->GetElements() != texts)
  {
    SM_SCOPED_TRACE(PropertiesModified).arg(proxy);
    found->SetElements(texts);
    proxy->UpdateVTKObjects();
  }
}

std::vector<vtkPVXMLElement*> HintsOf(vtkSMOutputPort* port, const char* kind)
{
  vtkSMProxy* stage = port ? port->GetSourceProxy() : nullptr;
  vtkPVXMLElement* all = stage ? stage->GetHints() : nullptr;
  std::vector<vtkPVXMLElement*> hints;
  for (unsigned int n = 0; all && n < all->GetNumberOfNestedElements(); ++n)
  {
    vtkPVXMLElement* hint = all->GetNestedElement(n);
    int number = port->GetPortIndex();
    hint->GetScalarAttribute("port", &number);
    const char* setting = hint->GetAttribute("when");
    if (hint->GetName() == std::string(kind) && number == port->GetPortIndex() &&
      (!setting || !stage->GetProperty(setting) ||
        Has(vtksys::SystemTools::SplitString(hint->GetAttributeOrEmpty("is"), '|'),
          TextOf(stage, setting))))
    {
      hints.push_back(hint);
    }
  }
  return hints;
}

vtkPVXMLElement* FirstHint(vtkSMOutputPort* port, const char* kind)
{
  const std::vector<vtkPVXMLElement*> hints = HintsOf(port, kind);
  return hints.empty() ? nullptr : hints[0];
}

Names WordsOf(vtkPVXMLElement* hint, const char* attribute)
{
  return Split<std::string>(hint->GetAttributeOrEmpty(attribute));
}

bool HasNote(vtkSMProxy* proxy, const std::string& key)
{
  return proxy->HasAnnotation(AnnotationKey(key).c_str());
}

std::string NoteOn(vtkSMProxy* proxy, const std::string& key)
{
  const char* text = proxy->GetAnnotation(AnnotationKey(key).c_str());
  return text ? text : "";
}

void SetNote(vtkSMProxy* proxy, const std::string& key, const std::string& text)
{
  if (!HasNote(proxy, key) || NoteOn(proxy, key) != text)
  {
    proxy->SetAnnotation(AnnotationKey(key).c_str(), text.c_str());
  }
}

void Offer(vtkSMProxy* proxy, const char* property, const std::string& text, bool claim)
{
  const std::string now = TextOf(proxy, property);
  vtkSMProperty* found = proxy->GetProperty(property);
  if (found && now != text &&
    (HasNote(proxy, property) ? now == NoteOn(proxy, property)
                              : claim && (now.empty() || found->IsValueDefault())))
  {
    SetText(proxy, property, text);
  }
  SetNote(proxy, property, text);
}
}
