#pragma once

// The precision study as tables for the page. Every text in them is HTML.

#include <span>
#include <string>
#include <vector>

#include "consched/study/study.hpp"

namespace consched {

struct HtmlTable {
  std::string caption;
  std::vector<std::string> heads;
  /// The first cell of a row is its heading.
  std::vector<std::vector<std::string>> rows;
};

/// The undecided shares with the bits needed, the widths, and the times if `timed`.
std::vector<HtmlTable> ladder_tables(const std::vector<Ladder>& ladders, bool timed);
/// The counts of all trials together, for each type and kind of input.
HtmlTable float_summary_table(const std::vector<FloatErrors>& all);
/// One trial's entries, and a line on the worst input of each of its rows.
HtmlTable trial_table(std::span<const FloatErrors> entries);
std::vector<std::string> worst_input_lines(std::span<const FloatErrors> entries);

/// The claim's id, with a dagger if it goes beyond the paper.
std::string claim_label(const Claim& claim);

}  // namespace consched
