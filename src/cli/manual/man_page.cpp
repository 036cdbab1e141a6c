#include <fmt/format.h>

#include "cli/frame/help.hpp"
#include "cli/manual/manual.hpp"

namespace consched::cli {
namespace {

/// One line of text for roff. The escapes keep an example fit to be pasted into a shell.
std::string roff_line(std::string_view text) {
  std::string line = text.starts_with('.') ? "\\&" : "";
  for (const char c : text) {
    switch (c) {
      case '\\':
        line += "\\e";
        break;
      case '-':
        line += "\\-";
        break;
      case '\'':
        line += "\\(aq";
        break;
      default:
        line += c;
    }
  }
  return line + '\n';
}

std::string roff_list(const std::vector<HelpEntry>& entries) {
  std::string text;
  for (const HelpEntry& entry : entries) {
    text += ".TP\n.B\n" + roff_line(entry.term) + roff_line(entry.meaning);
  }
  return text;
}

}  // namespace

std::string man_page(const std::vector<Command>& all) {
  // The first line tells man the encoding.
  std::string page = fmt::format(R"(.\" -*- coding: UTF-8 -*-
.TH CONSCHED 1 "" "{}" "User Commands"
.nh
.ad l
.SH NAME
consched \- {}
.SH SYNOPSIS
)",
                                 version_text(), product_summary);
  for (const Command& command : all) {
    page += roff_line(usage_line(command)) + ".br\n";
  }
  page += R"(consched [COMMAND] \-\-help
.br
consched \-\-version
.SH DESCRIPTION
A contract algorithm must be told its running time in advance.
Running it again and again with doubled budgets gives a result whenever it is interrupted.
Given advice about when that will be,
.B consched
chooses the best such schedule, runs a program under it, and checks the claims of the paper
.IR "Contract Scheduling with Distributional and Multiple Advice" .
Every figure that it prints as certain is exact or rigorously enclosed.
.PP
Results go to standard output; progress and warnings go to standard error.
.SH COMMANDS
)";
  for (const Command& command : all) {
    page += ".SS " + command.name + '\n' + roff_line(command.summary + '.') +
            roff_list(option_entries(command)) + ".PP\nExample:\n.IP\n" +
            roff_line(command.example);
  }
  page += ".SH ADVICE\nAn expression or a file. Numbers are read exactly: 0.1 is 1/10.\n" +
          roff_list(advice_entries());
  page += ".SH ENVIRONMENT\n" +
          roff_list({{"NO_COLOR", "Unless it is empty, nothing is coloured, even on a terminal"}});
  page += ".SH \"EXIT STATUS\"\n" + roff_list(exit_entries());
  return page + ".SH \"SEE ALSO\"\nThe full manual is installed in\n.IR share/doc/consched .\n";
}

}  // namespace consched::cli
