#include "consched/input/bytes/lines.hpp"
#include "consched/input/cursor.hpp"
#include "consched/input/formats/text/dialect.hpp"
#include "consched/input/formats/text/layout.hpp"
#include "consched/input/formats/text/sample.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/message.hpp"

namespace consched::input {
namespace {

/// The first lines that are rows in this dialect.
std::vector<std::string> first_rows(const Region& region, const Dialect& dialect) {
  std::vector<std::string> rows;
  LineReader lines(sample_region(region, dialect));
  while (const auto line = lines.next()) {
    const std::string_view text = trimmed(line->text);
    if (!text.empty() && !text.starts_with(dialect.comment) && dialect.is_record(text)) {
      rows.emplace_back(text);
    }
  }
  return rows;
}

std::vector<std::string_view> words_in(std::string_view line) {
  std::vector<std::string_view> words;
  split_aligned(line, {.kind = Dialect::Kind::words}, words);
  return words;
}

Dialect arff_dialect(const Region& data) {
  const std::vector<std::string> rows = first_rows(data, {.comment = '%'});
  if (!rows.empty() && rows.front().starts_with('{')) {
    refuse("is a sparse ARFF file; write it out with Weka's SparseToNonSparse filter");
  }
  const auto has = [&](char c) {
    return std::ranges::any_of(rows, [&](const std::string& row) { return contains(row, c); });
  };
  return {.kind = Dialect::Kind::delimited,
          .delimiter = has('\t') && !has(',') ? '\t' : ',',
          .comment = '%',
          .quote = has('"') && !has('\'') ? '"' : '\''};
}

std::optional<KnownFormat> arff(const Region& region) {
  KnownFormat format;
  LineReader lines(region);
  bool related = false;
  while (const auto line = lines.next()) {
    std::string_view text = trimmed(line->text);
    if (take_any_case(text, "@data") && related) {
      format.data = lines.rest();
      format.dialect = arff_dialect(format.data);
      return format;
    }
    if (related && take_any_case(text, "@attribute") && take_blanks(text)) {
      const char quote = contains("'\"", text.front()) ? text.front() : ' ';
      text.remove_prefix(quote == ' ' ? 0 : 1);
      format.head.names.emplace_back(take_while(
          text, [&](char c) { return quote == ' ' ? !is_blank(c) && c != '{' : c != quote; }));
    }
    related = related || take_any_case(text, "@relation");
    if ((!related && !text.empty() && !text.starts_with('%')) ||
        format.head.names.size() > most_columns) {
      break;
    }
  }
  return std::nullopt;
}

/// Eighteen numbers a job, with -1 for what is not known, and comments after a semicolon. The
/// pieces of a job that was preempted follow a row for all of it, unless the log has only pieces.
std::optional<KnownFormat> swf(const Region& region) {
  KnownFormat format{region, {.kind = Dialect::Kind::words, .comment = ';'}};
  const std::vector<std::string> rows = first_rows(region, format.dialect);
  bool marked = region.source->slice(region.begin, 1) == ";";
  std::string whole_job;
  bool doubled =
      region.source->slice(region.begin, 1U << 14U).find("Preemption: Yes") == std::string::npos;
  for (const std::string& row : rows) {
    if (row.find_first_not_of("0123456789-+.eE \t") != std::string::npos) {
      return std::nullopt;
    }
    const std::vector<std::string_view> words = words_in(row);
    if (words.size() != 18 || !all_digits(words.front())) {
      return std::nullopt;
    }
    marked = marked || std::ranges::count(words, "-1") > 0;
    whole_job = is_one_of(words[10], "2 3 4") ? whole_job : std::string(words[0]);
    doubled = doubled && whole_job == words[0];
  }
  const std::vector<std::string_view> names = words_in(
      "job_number submit_time wait_time run_time allocated_processors average_cpu_time used_memory "
      "requested_processors requested_time requested_memory status user_id group_id "
      "executable_number queue_number partition_number preceding_job_number think_time");
  format.head.names.assign(names.begin(), names.end());
  format.head.missing = {"-1"};
  format.head.usual_column = 3;
  format.head.piece_column = doubled ? std::optional<std::size_t>(10) : std::nullopt;
  return marked && !rows.empty() ? std::optional(std::move(format)) : std::nullopt;
}

/// Lists of hosts make the records of lsb.acct differ in length. The fields before them keep their
/// places.
std::optional<KnownFormat> lsf(const Region& region, std::string_view first) {
  const std::vector<std::string_view> names = words_in(
      "record version end_time job_id user_id options processors submit_time not_before deadline "
      "start_time user queue resources dependency pre_command from_host folder input_file "
      "output_file error_file job_file");
  KnownFormat format{
      region, {.kind = Dialect::Kind::words, .cells = names.size(), .record = "\"JOB_FINISH\" "}};
  if (!first.starts_with("\"JOB_") && !first.starts_with("\"EVENT_")) {
    return std::nullopt;
  }
  const std::vector<std::string> rows = first_rows(region, format.dialect);
  for (const std::string& row : rows) {
    format.dialect.cells = std::min(format.dialect.cells, words_in(row).size());
  }
  // Shorter records have lost some fields, so the others are known only by their numbers.
  if (format.dialect.cells == names.size()) {
    format.head.names.assign(names.begin(), names.end());
  }
  return rows.empty() ? std::nullopt : std::optional(std::move(format));
}

/// PBS starts a record with its date, its type and its job; those of type E close a job.
std::optional<KnownFormat> key_value_records(const Region& region, std::string_view first) {
  KnownFormat format{region, {.kind = Dialect::Kind::pairs}};
  const bool pbs = first.size() > 22 && first[2] == '/' && first[19] == ';' && first[21] == ';' &&
                   is_letter(first[20]) && kind_of(first.substr(0, 19)) == CellKind::timestamp;
  if (pbs) {
    format.dialect.record = ";E;";
    format.dialect.record_at = 19;
  } else if (!contains(first, '=')) {
    return std::nullopt;
  }
  std::vector<std::string>& keys = format.dialect.keys;
  bool plain = true;
  for (const std::string& row : first_rows(region, format.dialect)) {
    const bool all = for_each_pair(row, [&](std::string_view key, std::string_view value) {
      plain = plain && (pbs || value.starts_with('"') ||
                        value.find_first_of(",;|") == std::string_view::npos);
      if (keys.size() < 1000 && std::ranges::count(keys, key) == 0) {
        keys.emplace_back(key);
      }
    });
    plain = plain && (all || pbs) && std::ranges::none_of(keys, [](const std::string& key) {
              return key.empty() || key.find_first_of(",|") != std::string::npos;
            });
  }
  format.head.names = keys;
  return plain && !keys.empty() ? std::optional(std::move(format)) : std::nullopt;
}

}  // namespace

std::optional<KnownFormat> known_format(const Region& region) {
  const std::vector<std::string> rows = first_rows(region, {});
  const std::string_view first = rows.empty() ? std::string_view() : rows.front();
  std::optional<KnownFormat> format = arff(region);
  format = format ? format : swf(region);
  format = format ? format : lsf(region, first);
  return format ? format : key_value_records(region, first);
}

}  // namespace consched::input
