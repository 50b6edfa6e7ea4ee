#pragma once

#include <vtkSMParaViewPipelineControllerWithRendering.h>

namespace wallflow
{
/**
 * Gives WallFlow's stages their first views, from their Scene, Chart and Map hints.
 *
 * ParaView's own hints can name a type of view and of representation, but can neither set their
 * properties nor choose among the views that exist. So the plugin puts this class in the place of
 * ParaView's controller, through VTK's object factory. A .pvsm file does not pass through here.
 *
 * A trace and a Python state write what differs from the XML defaults, and name the type of each
 * representation. So a Show that names the type sets only properties that they always write. Any
 * other Show, as that of Apply, goes on to set ParaView's own properties as a user would, traced.
 *
 * It has no vtkTypeMacro, since Python finds a controller's methods by the name of its class.
 */
class Controller : public vtkSMParaViewPipelineControllerWithRendering
{
public:
  using Superclass = vtkSMParaViewPipelineControllerWithRendering;
  static Controller* New();

  /// Styles a new representation, and its view.
  vtkSMProxy* Show(vtkSMSourceProxy* stage, int port, vtkSMViewProxy* view,
    const char* representationType) override;
  using Superclass::Show;

  /// What Apply calls. It takes the active view if the output belongs there, else another in which
  /// it does, else a new one.
  vtkSMViewProxy* ShowInPreferredView(
    vtkSMSourceProxy* stage, int port, vtkSMViewProxy* active) override;

  const char* GetPreferredViewType(vtkSMSourceProxy* stage, int port) override;
  bool PostInitializeProxy(vtkSMProxy* proxy) override;

protected:
  Controller() = default;
  ~Controller() override = default;

private:
  bool Applying = false;
  bool Claiming = false;      ///< within a Show that names no type
  vtkSMProxy* View = nullptr; ///< within a Show
};
}
