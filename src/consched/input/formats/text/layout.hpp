#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "consched/input/formats/text/sample.hpp"
#include "consched/input/options.hpp"
#include "consched/input/rows/read_rows.hpp"

// The steps by which text_table works out a table, in their order.

namespace consched::input {

/// A text format that defines its own dialect and names, so that nothing is left to sniff.
struct KnownFormat {
  Region data;
  Dialect dialect;
  /// All but its rows.
  TableHead head;
};

/// ARFF, the Standard Workload Format, LSF's accounting, and key=value records such as PBS's.
std::optional<KnownFormat> known_format(const Region& region);

/// Finds the dialect of a table from its first rows. Throws InputError where two dialects fit and
/// would give different times.
Sample sniff(const Region& region, const ReadOptions& options, std::vector<std::string>& warnings);

struct Header {
  /// The row that names the columns.
  std::optional<SampleRow> names;
  /// Indices into the sample's rows: those below `title_end` stand above the table, and those from
  /// `first_data` on are its data.
  std::size_t title_end = 0;
  std::size_t first_data = 0;
};

/// Tells titles, names and units from data. In doubt a row counts as data, so that a damaged first
/// row is an error and is not dropped.
Header find_header(const Sample& sample, const ReadOptions& options);

/// The offset where the data ends: above row counts such as "(12 rows)", and with `summaries` above
/// totals and averages, which are noted in `head`.
std::size_t find_footer(const Region& data, const Sample& sample, bool summaries, TableHead& head);

/// Where the rows of a text table lie, and how they fall into cells.
struct Layout {
  Dialect dialect;
  Region data;
  /// The usual number of cells, and the number up to the last column that has any text.
  std::size_t width = 0;
  std::size_t filled = 0;
  bool named = false;
};

RowSource text_rows(const Layout& layout, const TableHead& head, const ChosenColumns& chosen);

/// Works out the layout of delimited or aligned text, or all but a dialect that is `known`.
Table text_table(Region region, ReadOptions options, const std::optional<Dialect>& known = {});

}  // namespace consched::input
