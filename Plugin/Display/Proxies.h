#pragma once

// Reading and setting ParaView's proxies, and their XML hints. Values are passed as text, and every
// change goes into a running trace. For the client only.

#include <functional>
#include <string>
#include <vector>

class vtkObject;
class vtkPVXMLElement;
class vtkSMOutputPort;
class vtkSMProxy;
class vtkSMSessionProxyManager;

namespace wallflow
{
using Names = std::vector<std::string>;

bool Has(const Names& names, const std::string& name);

/// Calls back with the event's data, for as long as the subject lives.
void Observe(vtkObject* subject, unsigned long event, std::function<void(void*)> callback);

/// What a representation shows, or what a filter takes. Null for a source.
vtkSMOutputPort* InputOf(vtkSMProxy* proxy);
/// The reader or source that a port's data comes from.
vtkSMProxy* OriginOf(vtkSMOutputPort* port);
/// The name that the user sees.
std::string NameOf(vtkSMProxy* proxy, const char* group = "sources");
std::vector<vtkSMProxy*> ViewsOf(vtkSMSessionProxyManager* session);
/// The visible representations of data in a view.
std::vector<vtkSMProxy*> ShownIn(vtkSMProxy* view);

/// A property's last element as the user reads it: for an enumeration, the entry's text.
std::string TextOf(vtkSMProxy* proxy, const char* property);
/// Sets a property from text: an enumeration's entry, a string, or numbers between blanks.
void SetText(vtkSMProxy* proxy, const char* property, const std::string& text);
/// The same, but only if it changes the property.
void KeepText(vtkSMProxy* proxy, const char* property, const std::string& text);
void SetTexts(vtkSMProxy* proxy, const char* property, const Names& texts);

/// The hints of one kind that apply to a port. One with port="N" is for that port alone, and one
/// with when="PROPERTY" is="TEXT" for that setting, if the stage has such a property. Bars part
/// several settings.
std::vector<vtkPVXMLElement*> HintsOf(vtkSMOutputPort* port, const char* kind);
vtkPVXMLElement* FirstHint(vtkSMOutputPort* port, const char* kind);
/// The words of a hint's attribute.
Names WordsOf(vtkPVXMLElement* hint, const char* attribute);

///@{
/// Notes on a proxy of what WallFlow has set there. They tell its own values from the user's. Undo
/// and a .pvsm file keep them; a trace and a Python state do not.
bool HasNote(vtkSMProxy* proxy, const std::string& key);
std::string NoteOn(vtkSMProxy* proxy, const std::string& key);
void SetNote(vtkSMProxy* proxy, const std::string& key, const std::string& text);
///@}
/// Sets a property of one element that still holds the last offer. The first offer is only noted,
/// unless it may `claim` the property and finds it at its default.
void Offer(vtkSMProxy* proxy, const char* property, const std::string& text, bool claim);
}
