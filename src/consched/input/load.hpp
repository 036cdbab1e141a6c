#pragma once

#include <string>

#include "consched/advice/advice.hpp"
#include "consched/input/options.hpp"
#include "consched/input/reading.hpp"
#include "consched/support/parallel.hpp"

namespace consched {

struct LoadedAdvice {
  Advice advice;
  Reading reading;
};

/// `text` is an expression, a path, or "-" for standard input. Throws InputError, whose message
/// names the file, the line, and the flag that settles the matter where there is one.
LoadedAdvice load_advice(const std::string& text, const ReadOptions& options = {},
                         const Progress& progress = {});

}  // namespace consched
