#pragma once

#include <filesystem>
#include <string>

#include "consched/run/process/descriptor.hpp"

namespace consched {

/// The value of an extended attribute; empty if there is none.
std::string attribute_of(const std::filesystem::path& path, const char* name);

/// Gives everybody the access to a new file or folder that they have to the one that it will
/// replace, if there is one. Only root can keep another user as the owner, so otherwise an access
/// control list stands in. False if the file system cannot express that.
bool copy_access(const std::filesystem::path& old, const Descriptor& fresh);

}  // namespace consched
