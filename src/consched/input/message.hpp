#pragma once

#include <fmt/format.h>

#include <string>
#include <vector>

#include "consched/input/bytes/encoding.hpp"
#include "consched/support/error.hpp"

// The reader's two answers to a doubt. Text from a file goes into either by way of shown().

namespace consched::input {

template <typename... Parts>
[[noreturn, gnu::cold]] void refuse(fmt::format_string<const Parts&...> why,
                                    const Parts&... parts) {
  throw InputError(fmt::format(why, parts...));
}

template <typename... Parts>
void warn(std::vector<std::string>& warnings, fmt::format_string<const Parts&...> why,
          const Parts&... parts) {
  warnings.push_back(fmt::format(why, parts...));
}

}  // namespace consched::input
