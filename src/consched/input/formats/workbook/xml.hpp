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

struct XmlReader {
  std::function<void(const XmlTag&)> open = [](const XmlTag&) {};
  /// Gets the text since the last tag. Returns whether to read on.
  std::function<bool(std::string_view name, std::string_view text)> close =
      [](std::string_view, std::string_view) { return true; };
};

/// Streams one XML file of a zip archive. Returns false if there is none of this name. Throws
/// InputError if it is malformed or has a DTD.
bool read_xml(const Source& zip, const std::string& name, const XmlReader& reader);

}  // namespace consched::input
