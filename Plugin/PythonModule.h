#pragma once

/// Runs when the plugin loads, and lets scripts `import wallflow`. It does what the PYTHON_MODULES
/// of paraview_add_plugin do. With those, ParaView 6.0 and 6.1 lose all of a plugin's proxies.
void WallFlowRegisterPythonModule();
