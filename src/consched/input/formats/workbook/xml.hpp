#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "consched/input/bytes/source.hpp"

namespace consched::input {

/// A start tag. Names come without their namespace's prefix.
struct XmlTag {
  std::string_view name;
  std::string_view parent;
  const char** attributes;

  /// Empty if there is no such attribute.
  std::string_view operator[](std::string_view attribute) const;
};

using OnOpen = std::function<void(const XmlTag&)>;
/// Gets the text since the last tag. Returns whether to read on.
using OnClose = std::function<bool(std::string_view name, std::string_view text)>;

/// Streams one XML file of a zip archive. Returns false if there is none of this name. Throws
/// InputError if it is malformed or has a DTD.
bool read_xml(const Source& zip, const std::string& name, const OnOpen& open,
              const OnClose& close = {});

}  // namespace consched::input
