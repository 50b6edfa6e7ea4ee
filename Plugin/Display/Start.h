#pragma once

/// Runs when the plugin loads. It puts wallflow::Controller in place, and watches the views that
/// exist. From then on it watches the proxy manager, which unlike a controller also sees the stages
/// and views of a state file.
void WallFlowStartDisplay();
