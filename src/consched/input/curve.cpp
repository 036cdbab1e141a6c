#include "consched/input/curve.hpp"

#include <array>
#include <map>
#include <set>

#include "consched/input/cursor.hpp"
#include "consched/input/formats/json/scanner.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/message.hpp"
#include "consched/input/read_source.hpp"
#include "consched/input/rows/columns/heading.hpp"
#include "consched/input/rows/number_column.hpp"
#include "consched/input/rows/unit_column.hpp"
#include "consched/number/parse.hpp"

namespace consched::input {
namespace {

constexpr std::string_view quality_words =
    "quality accuracy acc score loss error err auc f precision recall reward objective perplexity "
    "rmse mse mae bleu psnr fitness utility qualit\u00e4t genauigkeit qualit\u00e9 calidad";

/// How plainly a column says that it holds budgets, and qualities. 0 is not at all.
std::array<int, 2> curve_claims(const TableHead& head, std::size_t column) {
  const Heading heading(head.names[column]);
  if (heading.has(quality_words) && !heading.has("budget") && !heading.unit()) {
    return {0,
            heading.last() == "quality" ? 3 : (is_one_of(heading.last(), quality_words) ? 2 : 1)};
  }
  const bool timed = heading.mentions_time() || heading.has("length min h");
  return {heading.has("budget") ? 2 : (timed || holds_durations(head, column) ? 1 : 0), 0};
}

bool holds_numbers(const TableHead& head, std::size_t column) {
  const auto numbers = std::ranges::count_if(head.rows, [&](const SampleRow& row) {
    std::string_view cell = row.cell(column);
    take_percent(cell);
    return kind_of(cell) == CellKind::time;
  });
  return count_kinds(head.rows, column).mostly(static_cast<std::size_t>(numbers));
}

/// The columns of the budget and the quality: by their names, or else the only two, in that order.
std::array<std::size_t, 2> curve_columns(const TableHead& head) {
  std::array<std::vector<std::size_t>, 2> best;
  std::array<int, 2> plainest{1, 1};
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < head.names.size(); ++i) {
    // R and pandas write the numbers of the rows first, without a name.
    const bool numbering =
        i == 0 && head.names.size() > 2 && head.names[0].empty() && !head.names[1].empty();
    if (numbering || (head.names.size() > 2 && !holds_numbers(head, i))) {
      continue;
    }
    const std::array<int, 2> claims = curve_claims(head, i);
    const std::size_t role = claims[0] > 0 ? 0 : 1;
    if (claims.at(role) > plainest.at(role)) {
      plainest.at(role) = claims.at(role);
      best.at(role).clear();
    }
    if (claims.at(role) == 0 || claims.at(role) == plainest.at(role)) {
      (claims.at(role) == 0 ? others : best.at(role)).push_back(i);
    }
  }
  if (best[0].empty() && best[1].empty() && others.size() == 2) {
    return {others[0], others[1]};
  }
  const std::vector<std::size_t>& budgets = best[0].empty() ? others : best[0];
  const std::vector<std::size_t>& qualities = best[1].empty() ? others : best[1];
  if (budgets.size() != 1 || qualities.size() != 1 || budgets == qualities) {
    refuse(
        "a curve needs one column of budgets and one of qualities, but the columns are {}; name "
        "two of them 'budget' and 'quality'",
        head.listing());
  }
  return {budgets[0], qualities[0]};
}

/// A repeated header, or a row such as "-,%" that has neither a budget nor a quality.
bool is_no_row(std::string_view budget, std::string_view quality, const std::string& name) {
  return kind_of(quality) != CellKind::time && !name.empty() &&
         (quality == name ||
          (kind_of(budget) <= CellKind::na && std::ranges::none_of(quality, is_digit)));
}

class CurveReader {
 public:
  explicit CurveReader(const Table& table) : head_(table.head) {
    if (head_.rows.empty()) {
      refuse("holds no rows of data");
    }
    choose();
    const RowSource source = table.rows(head_, chosen_);
    batch_ = Batch(chosen_.indices.size());
    const bool hopeless = source.has_more_rows_than(most_curve_rows + sample_rows);
    try {
      if (!hopeless) {
        source.fill({source.begin, source.end, true}, batch_);
      }
    } catch (const PlacedError& error) {
      throw error.from(source.first);
    }
    batch_.origin = source.first;
    if (hopeless || batch_.size() > most_curve_rows) {
      refuse("has more rows than a curve's limit of {}", most_curve_rows);
    }
  }

  /// Both columns share a decimal mark. The first pass shows which, and the second reads with it.
  CurveRows read() {
    pass();
    const NumberColumn earlier = std::exchange(numbers_, NumberColumn({}));
    numbers_.learn(earlier);
    pass();
    if (curve_.rows.empty()) {
      refuse("holds no rows of data");
    }
    numbers_.conclude(head_, curve_.warnings);
    if (const Witness& odd = batch_.found.ragged; odd.place) {
      curve_.warnings.push_back((batch_.origin + *odd.place).str() + odd.cell);
    }
    if (bare_ && unit_ && *unit_ != 1) {
      warn(curve_.warnings, "{} is converted to seconds, so the advice must be in seconds too",
           head_.label(chosen_.time.index));
    } else if (bare_ && !unit_ && curve_.has_units) {
      curve_.warnings.push_back(bare_.where() +
                                ": a number without a unit, among durations, is read as seconds");
    }
    curve_.has_units |= unit_.has_value();
    return std::move(curve_);
  }

 private:
  void choose() {
    const auto [budget, quality] = curve_columns(head_);
    chosen_.time = chosen_.include(budget);
    chosen_.weight = chosen_.include(quality);
    const std::string label = head_.units ? std::string(head_.units->cell(budget)) : "";
    unit_ = read_unit(Heading(head_.names[budget] + " " + label).last());
    if (const auto units = find_unit_column(head_, budget)) {
      chosen_.unit = chosen_.include(*units);
    }
  }

  void pass() {
    curve_ = {.warnings = head_.warnings};
    for (std::size_t i = 0; i < batch_.size() && chosen_.weight; ++i) {
      const Row row = batch_[i];
      const std::string_view quality = row[*chosen_.weight];
      if (is_no_row(row[chosen_.time], quality, head_.names[chosen_.weight->index])) {
        continue;
      }
      try {
        curve_.rows.push_back({budget_in(row).rational(), quality_in(row, quality).rational()});
      } catch (const InputError& error) {
        refuse("{}: {}", batch_.place(i).str(), error.what());
      }
    }
  }

  Amount budget_in(const Row& row) {
    const std::string_view cell = row[chosen_.time];
    const auto time = numbers_.read(cell, row.place);
    if (!time || time->value.sign() < 0) {
      refuse("the budget {} is {}", shown(cell), time ? "negative" : "not a number or a duration");
    }
    if (time->value.sign() == 0) {
      return 0;
    }
    if (time->form == TimeValue::Form::bare && !chosen_.unit) {
      bare_.see(row.place, cell);
      return time->value * unit_.value_or(1);
    }
    curve_.has_units = true;
    if (time->form == TimeValue::Form::bare && chosen_.unit) {
      return time->value * UnitColumn(head_, *chosen_.unit).seconds(row);
    }
    if (time->form != TimeValue::Form::two_parts) {
      return time->value;
    }
    const auto clock = clock_named_by(head_.names[chosen_.time.index]);
    if (!clock) {
      refuse("the budget {} is ambiguous; write all of H:MM:SS", shown(cell));
    }
    return time->value * (clock == ClockParts::hours_minutes ? 60 : 1);
  }

  Amount quality_in(const Row& row, std::string_view cell) {
    const auto quality = numbers_.read_share(cell, row.place);
    if (!quality) {
      refuse("the quality {} is not a number", shown(cell));
    }
    return *quality;
  }

  const TableHead& head_;
  /// The budgets stand for the times, and the qualities for the weights.
  ChosenColumns chosen_;
  std::optional<Amount> unit_;
  Batch batch_{0};
  NumberColumn numbers_{{}};
  Witness bare_;
  CurveRows curve_;
};

bool is_run_log(const Source& text) {
  const std::string head = "\n" + text.slice(0, std::min<std::size_t>(text.size(), 1U << 16U));
  const std::size_t line = head.find("\n{\"schema\":");
  return line != head.npos && head.find("\"event\":", line) < head.find('\n', line + 1);
}

/// Nothing for a line that a kill has cut, or that the job itself wrote to the same file.
std::map<std::string, std::string> logged_fields(std::string_view line) {
  std::map<std::string, std::string> fields;
  // The scanner needs a NUL after the line, where a window would put the next string.
  Window whole;
  Window strings;
  JsonScanner scanner(whole.keep(line), 1, strings);
  try {
    if (line.starts_with("{\"schema\":")) {
      scanner.members(
          [&](std::string_view key) { fields[std::string(key)] = scanner.value().text; });
    }
  } catch (const InputError&) {
    return {};
  }
  return fields;
}

CurveRows logged_curve(const Source& text) {
  CurveRows curve{.has_units = true};
  std::map<std::string, std::map<std::string, std::string>> starts;
  std::set<std::string> scorers;
  LineReader lines({&text, 0, text.size()});
  while (const auto line = lines.next()) {
    auto fields = logged_fields(line->text);
    auto& start = starts[fields["run"]];
    const std::optional<Rational> budget = try_parse_rational(fields["budget"]);
    const std::optional<Rational> score = try_parse_rational(fields["score"]);
    if (!fields["schema"].empty() && fields["schema"] != "1") {
      refuse("its format is {}, and this release reads 1", shown(fields["schema"]));
    } else if (fields["event"] == "start") {
      start = std::move(fields);
    } else if (fields["event"] == "contract" && budget && score) {
      const bool lower = start["lower_is_better"] == "true";
      if (std::exchange(curve.lower_is_better, lower) != lower && !curve.rows.empty()) {
        refuse("line {}: its runs disagree on whether a lower score is better", line->number);
      }
      scorers.insert(start["command"] + start["score_command"]);
      curve.rows.push_back({*budget, *score});
    }
    if (curve.rows.size() > most_curve_rows) {
      refuse("has more rows than a curve's limit of {}", most_curve_rows);
    }
  }
  if (curve.rows.empty()) {
    refuse("is the log of a run in which no contract has a score");
  }
  if (scorers.size() > 1) {
    warn(curve.warnings, "the scores of {} different commands are pooled", scorers.size());
  }
  // No run scores the lack of a result, and 0 will do only below every score.
  const auto [least, most] =
      std::ranges::minmax(curve.rows, {}, [](auto& row) { return row.quality; });
  if (curve.lower_is_better || least.quality.sign() < 0) {
    curve.rows.push_back({0, (curve.lower_is_better ? most : least).quality});
    warn(curve.warnings, "having no result is taken to be as bad as the worst score in the log");
  }
  return curve;
}

/// The flags that the reader's messages go on to name apply to the advice, and not to a curve.
std::string without_flags(const std::string& message, std::string_view instead) {
  const std::size_t flag = message.find(" --");
  const std::size_t clause = message.rfind("; ", flag);
  return flag == std::string::npos || clause == std::string::npos
             ? message
             : message.substr(0, clause).append(instead);
}

}  // namespace
}  // namespace consched::input

namespace consched {

CurveRows read_curve(const std::string& path) {
  const std::string name = (path == "-" ? "standard input" : input::shown(path)) + ": ";
  try {
    // Asking for a second column keeps "60,5" from being taken for one number.
    const ReadOptions options{.weights = "2"};
    const input::Sheet sheet = input::text_of(input::Source::open(path), options);
    CurveRows curve = input::is_run_log(sheet.text)
                          ? input::logged_curve(sheet.text)
                          : input::CurveReader(input::table_in(sheet, options)).read();
    for (std::string& warning : curve.warnings) {
      warning = input::without_flags(warning, "").insert(0, name);
    }
    return curve;
  } catch (const InputError& error) {
    throw InputError(
        name +
        input::without_flags(error.what(), "; save the curve alone, as CSV with decimal points"));
  }
}

}  // namespace consched
