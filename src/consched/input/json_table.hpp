#pragma once

#include "consched/input/load.hpp"
#include "consched/input/source.hpp"

namespace consched::input {

/// Reads an array of rows, JSON Lines, or one object whose lists are the columns. A row is a
/// number, an array, or an object, whose nested members are named by dotted paths.
LoadedAdvice read_json(const Region& region, const ReadOptions& options, const Progress& progress);

}  // namespace consched::input
