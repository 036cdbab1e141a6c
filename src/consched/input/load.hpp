#pragma once

#include <optional>
#include <string>
#include <variant>

#include "consched/advice/advice.hpp"
#include "consched/input/options.hpp"
#include "consched/input/reading.hpp"
#include "consched/support/parallel.hpp"

namespace consched {

struct LoadedAdvice {
  Advice advice;
  Reading reading;
};

/// The share that outlived the log, if it has censored rows.
std::optional<Real> share_beyond(const Advice& advice, const Reading& reading);
/// Adds the warnings that rows were skipped, and that many outlived the log.
void warn_of_rows(LoadedAdvice& loaded);

/// `text` is an expression, a path, or "-" for standard input. Throws InputError, whose message
/// names the file, the line, and the flag that settles the matter where there is one.
LoadedAdvice load_advice(const std::string& text, const ReadOptions& options = {},
                         const Progress& progress = {});

/// Text as for load_advice, or advice that is already read.
using AdviceSource = std::variant<std::string, LoadedAdvice>;

/// One piece of advice, or two that are to be compared. The options apply to whichever are tables.
std::vector<LoadedAdvice> load_all(const std::vector<AdviceSource>& sources,
                                   const ReadOptions& options, const Progress& progress = {});

}  // namespace consched
