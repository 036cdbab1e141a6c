#include "cli/frame/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>

namespace consched::cli {
namespace {

std::string_view environment_value(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

std::string styled(Stream stream, Style style, std::string_view text) {
  if (isatty(stream == Stream::output ? STDOUT_FILENO : STDERR_FILENO) == 0 ||
      !environment_value("NO_COLOR").empty() || environment_value("TERM") == "dumb") {
    return std::string(text);
  }
  constexpr std::array codes{"1", "36", "32", "33", "1;31"};
  return fmt::format("\033[{}m{}\033[0m", codes.at(static_cast<std::size_t>(style)), text);
}

void tell(Style style, std::string_view message) {
  std::string line = styled(Stream::error, style, "consched:") + " ";
  for (const char c : message) {
    const auto byte = static_cast<unsigned char>(c);
    line += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02x}", byte) : std::string(1, c);
  }
  std::fputs((line + '\n').c_str(), stderr);
}

}  // namespace consched::cli
