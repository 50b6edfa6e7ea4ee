#pragma once

/// From now on, fetches the Summary of every stage anew each time that it has run. The Properties
/// panel fetches before it applies, so it would show the numbers of the run before. This watches
/// the proxy manager, since initialisation helpers do not see stages that come from a state file.
void WallFlowKeepSummariesFresh();
