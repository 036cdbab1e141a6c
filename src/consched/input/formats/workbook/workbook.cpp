#include "consched/input/formats/workbook/workbook.hpp"

#include <charconv>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "consched/input/bytes/unpack.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/formats/workbook/cell_text.hpp"
#include "consched/input/formats/workbook/xml.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/message.hpp"
#include "consched/input/rows/columns/columns.hpp"

namespace consched::input {
namespace {

constexpr std::size_t most_sheet_rows = std::size_t{1} << 20U;
constexpr std::size_t most_sheet_columns = std::size_t{1} << 14U;

void require_intact(bool holds, std::string_view fault) {
  if (!holds) {
    refuse("is a damaged workbook: {}", fault);
  }
}

/// Anything else gives `otherwise`.
std::size_t index_in(std::string_view text, std::size_t otherwise = SIZE_MAX) {
  std::from_chars(text.begin(), text.end(), otherwise);
  return otherwise;
}

struct Relation {
  std::string type;
  std::string part;
};

/// The parts that a part refers to, by their ids.
std::map<std::string, Relation> relations_of(const Source& zip, const std::filesystem::path& part) {
  std::map<std::string, Relation> relations;
  const std::filesystem::path folder = part.parent_path();
  read_xml(zip, folder / "_rels" / (part.filename().string() + ".rels"), [&](const XmlTag& tag) {
    require_intact(relations.size() < most_sheet_rows, "it has too many parts");
    const std::string_view type = tag["Type"];
    relations[std::string(tag["Id"])] = {
        std::string(type.substr(type.rfind('/') + 1)),
        (folder / tag["Target"]).lexically_normal().relative_path()};
  });
  return relations;
}

std::string part_of_type(const std::map<std::string, Relation>& relations, std::string_view type) {
  const auto found = std::ranges::find(
      relations, type, [](const auto& entry) -> auto& { return entry.second.type; });
  return found == relations.end() ? "" : found->second.part;
}

class Workbook {
 public:
  struct Entry {
    std::string name;
    std::string part;
    bool hidden;
  };
  struct Cell {
    /// Both count from 1.
    std::size_t row = 0;
    std::size_t column = 0;
    bool hidden = false;
    std::string type;
    NumberStyle style = NumberStyle::plain;
    std::string value;
    std::string text;
    bool formula = false;
  };

  explicit Workbook(const Source& zip) : zip_(zip) {
    std::string main = part_of_type(relations_of(zip, ""), "officeDocument");
    main = main.empty() ? "xl/workbook.xml" : main;
    auto relations = relations_of(zip, main);
    read_xml(zip, main, [&](const XmlTag& tag) {
      if (tag.name == "workbookPr" && tag.parent == "workbook") {
        from_1904_ = is_one_of(tag["date1904"], "1 true");
      } else if (tag.name == "sheet") {
        require_intact(sheets_.size() < most_sheet_columns, "it has too many sheets");
        sheets_.push_back({unescaped(tag["name"]), relations[std::string(tag["id"])].part,
                           is_one_of(tag["state"], "hidden veryHidden")});
      }
    });
    require_intact(!sheets_.empty(), "it lists no sheet");
    read_styles(part_of_type(relations, "styles"));
    read_strings(part_of_type(relations, "sharedStrings"));
  }

  const std::vector<Entry>& sheets() const { return sheets_; }

  /// Hands over each cell that shows some text, for as long as `take_cell` returns true.
  void read_cells(const Entry& sheet, const std::function<bool(const Cell&)>& take_cell) const {
    Cell cell;
    const auto open = [&](const XmlTag& tag) {
      if (tag.name == "row" && tag.parent == "sheetData") {
        const std::size_t row = index_in(tag["r"], cell.row + 1);
        require_intact(row > cell.row && row <= most_sheet_rows, "its rows are out of order");
        cell = {row, 0, is_one_of(tag["hidden"], "1 true")};
      } else if (tag.name == "c") {
        const std::size_t column = column_in(tag["r"], cell.column + 1);
        require_intact(cell.row > 0 && column > cell.column && column <= most_sheet_columns,
                       "its cells are out of order");
        // Without styles, the one that every cell has is plain, and any other unknown.
        const std::size_t style = index_in(tag["s"], 0);
        cell = {cell.row, column, cell.hidden, std::string(tag["t"] == "n" ? "" : tag["t"]),
                style < styles_.size() ? styles_[style] : builtin_style(style == 0 ? 0 : SIZE_MAX)};
      }
    };
    const auto close = [&](std::string_view tag, std::string_view text) {
      if (tag == "v" || tag == "t") {
        std::string& part = tag == "v" ? cell.value : cell.text;
        require_intact((part += unescaped(text)).size() <= most_line_bytes, "a cell is too long");
      }
      cell.formula = cell.formula || tag == "f";
      return tag != "c" || (cell.text = text_of(cell)).empty() || take_cell(cell);
    };
    require_intact(read_xml(zip_, sheet.part, open, close),
                   "it lacks the sheet " + shown(sheet.name));
  }

 private:
  /// "AB7" is in column 28.
  static std::size_t column_in(std::string_view reference, std::size_t otherwise) {
    std::size_t column = 0;
    for (const char letter : take_while(reference, is_letter).substr(0, 4)) {
      column = 26 * column + static_cast<std::size_t>(lower_case(letter) - 'a' + 1);
    }
    return column == 0 ? otherwise : column;
  }

  void read_styles(const std::string& part) {
    std::map<std::size_t, NumberStyle> formats;
    read_xml(zip_, part, [&](const XmlTag& tag) {
      const std::size_t id = index_in(tag["numFmtId"], 0);
      require_intact(formats.size() + styles_.size() < most_sheet_rows, "it has too many styles");
      if (tag.name == "numFmt" && tag.parent == "numFmts") {
        formats[id] = style_of_format(tag["formatCode"]);
      } else if (tag.name == "xf" && tag.parent == "cellXfs") {
        styles_.push_back(formats.contains(id) ? formats[id] : builtin_style(id));
      }
    });
  }

  /// A string may come in runs.
  void read_strings(const std::string& part) {
    const auto close = [&](std::string_view tag, std::string_view text) {
      strings_ += tag == "t" ? unescaped(text) : "";
      if (tag == "si") {
        string_ends_.push_back(strings_.size());
      }
      if (strings_.size() + 8 * string_ends_.size() > most_shared_string_bytes) {
        refuse("is a workbook with more text than the limit of {} MiB",
               most_shared_string_bytes >> 20U);
      }
      return true;
    };
    read_xml(zip_, part, [](const XmlTag&) {}, close);
  }

  /// Some programs write both a value and an inline text. The cell's type says which counts.
  std::string text_of(const Cell& cell) const {
    const bool inside = cell.value.empty() || (cell.type == "inlineStr" && !cell.text.empty());
    const std::string_view value = trimmed(inside ? cell.text : cell.value);
    if (value.empty()) {
      return cell.formula && cell.type != "str" ? "=formula that was never computed" : "";
    }
    if (cell.type == "s") {
      const std::size_t index = index_in(value);
      require_intact(index < string_ends_.size() - 1, "a cell refers to a text that it lacks");
      return strings_.substr(string_ends_[index], string_ends_[index + 1] - string_ends_[index]);
    }
    if (cell.type == "b") {
      return is_one_of(value, "0 false") ? "FALSE" : "TRUE";
    }
    return cell.type.empty() ? stored_number_text(value, cell.style, from_1904_)
                             : std::string(value);
  }

  const Source& zip_;
  std::vector<Entry> sheets_;
  bool from_1904_ = false;
  std::vector<NumberStyle> styles_;
  std::string strings_;
  std::vector<std::size_t> string_ends_{0};
};

/// 2 if a value stands right below another cell, as in a table; 1 if there are only stray values.
int table_rank(const Workbook& book, const Workbook::Entry& sheet) {
  int rank = 0;
  std::vector<std::size_t> last_row(most_sheet_columns + 1, SIZE_MAX);
  book.read_cells(sheet, [&](const Workbook::Cell& cell) {
    const bool below = std::exchange(last_row[cell.column], cell.row) == cell.row - 1;
    rank = is_value(kind_of(cell.text)) ? (below ? 2 : 1) : rank;
    return rank < 2;
  });
  return rank;
}

std::size_t choose_sheet(const Workbook& book, const std::string& wanted) {
  const std::vector<Workbook::Entry>& sheets = book.sheets();
  std::vector<std::size_t> found;
  TableHead list;
  std::ranges::transform(sheets, std::back_inserter(list.names), &Workbook::Entry::name);
  if (!wanted.empty()) {
    // A sheet is often named for a year or a day, so a name comes before a number.
    found = matching_columns(list.names, wanted);
    if (found.empty() && all_digits(wanted) && index_in(wanted) - 1 < sheets.size()) {
      return index_in(wanted) - 1;
    }
    if (found.size() != 1) {
      refuse("--sheet: there is no sheet {}; the sheets are {}{}", shown(wanted), list.listing(),
             nearest(wanted, list.names));
    }
    return found.front();
  }
  int best = 0;
  for (std::size_t i = 0; i < sheets.size(); ++i) {
    const int plain = sheets.size() == 1 ? 1 : table_rank(book, sheets[i]);
    const int rank = plain == 0 ? 0 : 2 * plain - (sheets[i].hidden ? 1 : 0);
    found.resize(rank > best ? 0 : found.size());
    best = std::max(best, rank);
    if (rank == best) {
      found.push_back(i);
    }
  }
  if (found.size() != 1) {
    refuse("{}: {}; choose with --sheet",
           best > 0 ? "several sheets hold a table" : "no sheet holds a table",
           list.listing(found));
  }
  return found.front();
}

}  // namespace

bool is_workbook(const Source& source) {
  return is_zip(source) && std::ranges::any_of(zip_names(source), [](const std::string& name) {
           return lower_case(name).starts_with("xl/workbook") && name.ends_with(".xml");
         });
}

Sheet sheet_of(const Source& workbook, const std::string& wanted) {
  const Workbook book(workbook);
  const Workbook::Entry& entry = book.sheets()[choose_sheet(book, wanted)];
  Sheet sheet{"sheet " + shown(entry.name), Source()};
  Dialect& dialect = sheet.dialect.emplace(
      Dialect{.kind = Dialect::Kind::delimited, .delimiter = ',', .comment = '\n', .cells = 1});
  std::size_t hidden_rows = 0;
  std::set<std::size_t> doubted;
  std::size_t line = 1;
  std::size_t field = 1;
  std::string text;
  book.read_cells(entry, [&](const Workbook::Cell& cell) {
    if (cell.style == NumberStyle::unknown && cell.type.empty() && doubted.size() < 5 &&
        doubted.insert(cell.column).second) {
      warn(sheet.warnings,
           "line {}, column {}: the number format is not known, so {} is read as a plain number; "
           "if it is a duration in days, give --unit d",
           cell.row, cell.column, shown(cell.text));
    }
    hidden_rows += cell.hidden && (cell.row > line || text.empty()) ? 1U : 0U;
    text.assign(cell.row - line, '\n').append(cell.column - (cell.row == line ? field : 1), ',');
    text += '"';
    for (const char c : cell.text) {
      text.append(c == '"' ? 2 : 1, c == '\n' || c == '\r' ? ' ' : c);
    }
    sheet.text.append(text += '"');
    line = cell.row;
    field = cell.column;
    dialect.cells = std::max(dialect.cells, field);
    return true;
  });
  if (hidden_rows > 0) {
    warn(sheet.warnings,
         "{} hides {} of its rows; hidden rows are read too, unless --where leaves them out",
         sheet.label, hidden_rows);
  }
  return sheet;
}

}  // namespace consched::input
