#pragma once

#include "Plugin/Display/Proxies.h"

namespace wallflow
{
/// The name that the user gave a stage; empty if it has ParaView's own, or that of its file.
std::string GivenName(vtkSMProxy* stage);

/// What a legend says of each table in a chart, beside the symbol. That is the stage's given name,
/// or else the name of its law, or else its file if there are several, or else nothing. Tables that
/// would then be named alike are told apart by their folders, or by the settings that differ.
Names SourceNames(const std::vector<vtkSMOutputPort*>& ports);
}
