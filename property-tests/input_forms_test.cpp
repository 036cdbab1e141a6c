// A table written in any supported form reads back the same.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "consched/input/read_source.hpp"
#include "property-tests/property.hpp"
#include "tests/input/packed.hpp"

namespace consched::gen {
namespace {

struct LoggedJob {
  long milliseconds;
  long weight;
  bool kept;
  std::string note;
};

enum class Layout { comma, semicolon, tab, pipe, aligned, markdown, json_array, json_lines };
enum class Spelling { plain, grouped, exponent, units, clock, slurm, pandas, iso, span };

struct TableForm {
  Layout layout;
  Spelling spelling;
  bool decimal_comma;
  bool header;
  bool quote_all;
  bool trailing_separator;
  std::string line_end;

  bool json() const { return layout >= Layout::json_array; }
  bool drawn() const { return layout == Layout::aligned || layout == Layout::markdown; }
};

std::string pick_text(const std::vector<std::string>& texts) {
  return texts[static_cast<std::size_t>(pick(0, std::ssize(texts) - 1))];
}

/// On 2024-02-28 or later, so that spans cross a leap day.
std::string timestamp_text(long milliseconds, long zone_minutes) {
  const long local = milliseconds + 60'000 * zone_minutes;
  const long day = local / 86'400'000;
  return fmt::format("2024-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}{}{:02}:{:02}", day < 3 ? 2 : 3,
                     day < 3 ? 27 + day : day - 2, local / 3'600'000 % 24, local / 60'000 % 60,
                     local / 1000 % 60, local % 1000, zone_minutes < 0 ? '-' : '+',
                     std::abs(zone_minutes) / 60, std::abs(zone_minutes) % 60);
}

std::string time_text(long milliseconds, const TableForm& form) {
  const char mark = form.decimal_comma ? ',' : '.';
  const long seconds = milliseconds / 1000;
  // Four decimals, as a column of nothing but 1,234 is refused.
  const std::string decimals = fmt::format("{}{:03}0", mark, milliseconds % 1000);
  const std::string clock = fmt::format("{:02}:{:02}{}", seconds / 60 % 60, seconds % 60, decimals);
  switch (form.spelling) {
    case Spelling::grouped:
      if (seconds >= 1000) {
        const std::string separator = pick_text({form.decimal_comma ? "." : ",", "\u00a0", "'"});
        return fmt::format("{}{}{:03}{}", seconds / 1000, separator, seconds % 1000, decimals);
      }
      [[fallthrough]];
    case Spelling::plain:
      return fmt::format("{}{}", seconds, decimals);
    case Spelling::exponent:
      return fmt::format("{}{}{}E-02", milliseconds / 10, mark, milliseconds % 10);
    case Spelling::units:
      return one_in(2) ? fmt::format("{} ms", milliseconds)
                       : fmt::format("{}h{}m{}{}s", seconds / 3600, seconds / 60 % 60, seconds % 60,
                                     decimals);
    case Spelling::clock:
      return fmt::format("{:02}:{}", seconds / 3600, clock);
    case Spelling::slurm:
      return fmt::format("{}-{:02}:{}", seconds / 86400, seconds / 3600 % 24, clock);
    case Spelling::pandas:
      return fmt::format("{} days {:02}:{}", seconds / 86400, seconds / 3600 % 24, clock);
    case Spelling::iso:
      return fmt::format("P{}DT{}M{}{}S", seconds / 86400, seconds / 60 % 1440, seconds % 60,
                         decimals);
    case Spelling::span:
      break;
  }
  return timestamp_text(86'400'000 + milliseconds, 15 * pick_signed(48));
}

std::string replaced(const std::string& text, char c, const std::string& by) {
  std::string result;
  for (const char other : text) {
    result += other == c ? by : std::string(1, other);
  }
  return result;
}

using Cells = std::vector<std::string>;

std::string json_row(const Cells& names, const Cells& cells) {
  std::string text;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const bool number = cells[i].find_first_not_of("0123456789.E-") == std::string::npos &&
                        std::ranges::count(cells[i], '.') <= 1 && !cells[i].empty();
    const std::string escaped = replaced(replaced(cells[i], '"', "\\\""), '\n', "\\n");
    text += fmt::format("{}\"{}\": {}", i == 0 ? "{" : ", ", names[i],
                        number ? cells[i] : '"' + escaped + '"');
  }
  return text + "}";
}

std::string text_row(const Cells& cells, const TableForm& form) {
  const char delimiter = std::string_view(",;\t| |")[static_cast<std::size_t>(form.layout)];
  std::string text = form.layout == Layout::markdown ? "|" : "";
  for (const std::string& cell : cells) {
    if (form.drawn()) {
      text += fmt::format(" {:>32} ", cell);
    } else if (form.quote_all || cell.find_first_of({delimiter, '"', '\n'}) != std::string::npos) {
      text += '"' + replaced(replaced(cell, '"', "\"\""), '\n', form.line_end) + '"';
    } else {
      text += cell;
    }
    text += delimiter;
  }
  if (!form.trailing_separator && form.layout != Layout::markdown) {
    text.pop_back();
  }
  return text + form.line_end;
}

std::string table_text(const Cells& names, const std::vector<Cells>& rows, const TableForm& form) {
  std::string text;
  if (form.json()) {
    const bool array = form.layout == Layout::json_array;
    for (const Cells& row : rows) {
      text += (array ? "," : "") + json_row(names, row) + (array && one_in(2) ? "" : form.line_end);
    }
    return array ? "[" + text.substr(1) + "]" : text;
  }
  if (form.layout == Layout::semicolon && one_in(3)) {
    text += "sep=;" + form.line_end;
  }
  text += replaced(pick_text({"", "Jobs\n", "# saved 2024, \"raw\n", "Jobs of the last week\n\n"}),
                   '\n', form.line_end);
  text += form.header ? text_row(names, form) : "";
  text += form.layout == Layout::markdown ? text_row(Cells(names.size(), "---"), form) : "";
  for (const Cells& row : rows) {
    text += text_row(row, form) + (one_in(6) ? form.line_end : "");
  }
  return text;
}

/// The tables use no character above U+00FF.
std::string encoded(const std::string& text, long encoding) {
  if (encoding < 2) {
    return (encoding == 1 ? "\xEF\xBB\xBF" : "") + text;
  }
  std::string bytes = Cells{"", "\xFF\xFE", "\xFE\xFF"}[static_cast<std::size_t>(encoding - 2)];
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c =
        text[i] < 0 ? static_cast<char>((text[i] & 3) << 6 | (text[i + 1] & 63)) : text[i];
    i += text[i] < 0 ? 1U : 0U;
    bytes += encoding == 2 ? std::string{c} : std::string{c, '\0'};
    if (encoding == 4) {
      std::swap(bytes.back(), bytes[bytes.size() - 2]);
    }
  }
  return bytes;
}

std::vector<LoggedJob> any_jobs(const TableForm& form) {
  std::vector<LoggedJob> jobs = pick_list(8, [&] {
    const std::string note =
        form.drawn() ? pick_text({"ok", "caf\u00e9"})
                     : pick_text({"ok", "", "a, b; c|d", "say \"hi\"", "two\nlines", "caf\u00e9"});
    return LoggedJob{pick(0, one_in(2) ? 5000 : 900'000'000), pick(1, 9), !one_in(3), note};
  });
  jobs.push_back({pick(1, 900'000'000), 1, true, "last"});
  return jobs;
}

ReadOptions options_for(const TableForm& form, bool weighted, bool filtered) {
  const auto column = [&](const char* name, const char* number) {
    return form.header ? name : number;
  };
  ReadOptions options;
  (form.spelling == Spelling::span ? options.end : options.column) = column("DUR\u00c9E ", "2");
  options.start = form.spelling == Spelling::span ? column("began", "5") : "";
  options.weights = weighted ? column("weight", "3") : "";
  if (filtered) {
    options.where.push_back({column("kept", "4"), "oui"});
  }
  return options;
}

TEST(InputForms, ATableReadsBackTheSame) {
  for_all(600, [] {
    TableForm form{static_cast<Layout>(pick(0, 7)),
                   static_cast<Spelling>(pick(0, 8)),
                   one_in(3),
                   !one_in(4),
                   one_in(4),
                   one_in(4),
                   pick_text({"\n", "\r\n", "\r"})};
    form.header = form.header || form.json();
    const std::vector<LoggedJob> jobs = any_jobs(form);
    const bool weighted = one_in(3);
    const bool filtered = one_in(3);
    std::map<long, long> expected;
    std::size_t used = 0;
    std::size_t zeros = 0;
    std::vector<Cells> rows;
    for (const LoggedJob& job : jobs) {
      rows.push_back({job.note, time_text(job.milliseconds, form), std::to_string(job.weight),
                      job.kept ? "oui" : "non", timestamp_text(86'400'000, 15 * pick_signed(48))});
      if (job.kept || !filtered) {
        ++(job.milliseconds == 0 ? zeros : used);
        expected[job.milliseconds] += weighted ? job.weight : 1;
      }
    }
    expected.erase(0);

    const ReadOptions options = options_for(form, weighted, filtered);
    const std::string text =
        table_text({"note", "Dur\u00e9e", "Weight", "kept", "began"}, rows, form);
    const long encoding = pick(0, 4);
    replay_with([=] { return fmt::format("in encoding {}:\n{}", encoding, text); });

    std::string bytes = encoded(text, encoding);
    if (one_in(8)) {
      bytes = probe::packed(static_cast<probe::Packing>(pick(0, 4)), {{"jobs", bytes}});
    }
    const auto [advice, reading] = input::read_source(input::Source(bytes), options);
    std::vector<Atom> atoms;
    atoms.reserve(expected.size());
    for (const auto& [milliseconds, weight] : expected) {
      atoms.push_back({fraction(milliseconds, 1000), weight});
    }
    expect(advice.discrete()->atoms() == atoms, "the times and weights are those written");
    expect(reading.used == used && reading.skipped == zeros &&
               reading.excluded == jobs.size() - used - zeros,
           "every row is accounted for");
  });
}

/// A job's time, and whether it ended in an interruption.
using Lifetime = std::pair<long, bool>;

std::string workbook_of(const std::vector<Lifetime>& jobs) {
  std::string rows = R"(<row r="3"><c r="B3" t="s"><v>0</v></c><c t="s"><v>1</v></c></row>)";
  const bool days = one_in(2);
  for (const auto& [milliseconds, event] : jobs) {
    rows +=
        fmt::format(R"(<row><c r="B" s="{:d}"><v>{:.17g}</v></c><c><v>{:d}</v></c></row>)", days,
                    static_cast<double>(milliseconds) / (days ? 86'400'000 : 1000), event);
  }
  return probe::packed(probe::Packing::zip,
                       {{"xl/workbook.xml", R"(<sheet name="a" id="1"/>)"},
                        {"xl/_rels/workbook.xml.rels",
                         R"(<r><a Id="1" Target="1"/><a Id="2" Type="styles" Target="2"/>)"
                         R"(<a Id="3" Type="sharedStrings" Target="3"/></r>)"},
                        {"xl/1", "<sheetData>" + rows + "</sheetData>"},
                        {"xl/2", R"(<cellXfs><xf/><xf numFmtId="46"/></cellXfs>)"},
                        {"xl/3", "<sst><si><t>run_time</t></si><si><t>status</t></si></sst>"}});
}

/// A header, a row from its number, time and status, and an end.
constexpr std::array<std::array<std::string_view, 3>, 9> tool_forms{{
    {"JobID|run_time|status\n", "{0}|{1}|{2}\n{0}.batch|7|1\n{0}.0|8|0\n", ""},
    {"\"run_time\" \"status\"\n", "\"{0}\" {1} {2}\n", ""},
    {"; Version: 2.2\n", "{0} 0 5 {1} 4 -1 -1 4 900 -1 {2} 1 1 -1 1 -1 -1 -1\n", ""},
    {"@relation a\n@attribute n string\n@attribute run_time real\n@attribute status {0,1}\n@data\n",
     "'a, {0}',{1},{2}\n", ""},
    {"", "03/02/2026 09:00:00;S;{0}.h;a=b\n03/02/2026 09:00:00;E;{0}.h;status={2} run_time={1}\n",
     ""},
    {R"({"none": {"run_time": null, "status": 1})",
     R"(, "vm{0}": {{"status": {2}, "run_time": {1}}})", "}"},
    {R"({"results": [{"run_time": [])", R"(}}, {{"status": [{2}], "run_time": [{1}])", "}]}"},
    {R"([{"job": "a", "attempts": [{"status": 1})", R"(, {{"run_time": {1}, "status": {2}}})",
     "]}]"},
    {"       JobID   run_time   note     status\n", "{0:<3} {1:>12}   a b {0}  {2}\n", ""},
}};

TEST(InputForms, ACensoredLogOfAnyToolReadsBackTheSame) {
  for_all(300, [] {
    std::vector<Lifetime> jobs =
        pick_list(8, [] { return Lifetime(pick(1, 900'000'000), one_in(2)); });
    jobs.emplace_back(pick(1, 900'000'000), true);
    const auto tool = static_cast<std::size_t>(pick(0, 9));
    std::string text = tool < 9 ? std::string(tool_forms.at(tool)[0]) : workbook_of(jobs);
    std::array<PointsBuilder, 2> expected;
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      const auto [milliseconds, event] = jobs[i];
      expected.at(event ? 0 : 1).add(fraction(milliseconds, 1000));
      if (tool < 9) {
        text += fmt::format(fmt::runtime(tool_forms.at(tool)[1]), i + 1,
                            fmt::format("{}.{:03}", milliseconds / 1000, milliseconds % 1000),
                            event ? 1 : 0);
        text += i + 1 == jobs.size() ? tool_forms.at(tool)[2] : "";
      }
    }
    replay_with([=] { return tool < 9 ? text : "a workbook"; });
    const auto [advice, reading] = input::read_source(
        input::Source(text), {.column = "run_time", .events = {{"status", "1"}}});
    expect(reading.used == jobs.size() && reading.censored == expected[1].size(),
           "the rows are counted");
    expect(advice.discrete()->atoms() ==
               Points(std::move(expected[0]), std::move(expected[1])).atoms(),
           "the times are those written");
  });
}

}  // namespace
}  // namespace consched::gen
