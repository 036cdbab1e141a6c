#pragma once

#include <string>
#include <string_view>

#include "consched/advice/points/points.hpp"

namespace consched {

/// Throws InputError, which names `option`, if the exact list of the atoms would be too large. It
/// forms none of them.
void require_listable(const Points& points, std::string_view option);

/// Adds the line `atoms N` of a certificate, and a time and a weight as fractions for each atom.
void append_atoms(std::string& text, const Points& points);

/// The atoms as consched-check reads them: a time on each line, and its weight unless that is 1.
std::string plain_times(const Points& points);

}  // namespace consched
