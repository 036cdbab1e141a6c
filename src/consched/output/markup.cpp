#include "consched/output/markup.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <utility>

namespace consched {
namespace {

struct ScriptMarks {
  std::string_view open_low;
  std::string_view close_low;
  std::string_view open_high;
  std::string_view close_high;
  std::string (*plain)(std::string_view);
};

std::string_view symbol_for(std::string_view word) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> symbols{{{"*", "·"},
                                                                                  {"lambda", "λ"},
                                                                                  {"epsilon", "ε"},
                                                                                  {"eta", "η"},
                                                                                  {"mu", "μ"},
                                                                                  {"tau", "τ"},
                                                                                  {"sigma", "σ"},
                                                                                  {"sqrt", "√"}}};
  for (const auto& [name, symbol] : symbols) {
    if (name == word) {
      return symbol;
    }
  }
  return word;
}

std::size_t word_length(std::string_view text) {
  const auto is_part = [](char c) { return std::isalnum(static_cast<unsigned char>(c)) != 0; };
  return static_cast<std::size_t>(std::ranges::find_if_not(text, is_part) - text.begin());
}

/// Takes a word, or the inside of a pair of parentheses, off the front.
std::string_view take_script(std::string_view& text) {
  const std::size_t close = text.starts_with('(') ? text.find(')') : std::string_view::npos;
  const bool grouped = close != std::string_view::npos;
  const std::string_view script =
      grouped ? text.substr(1, close - 1) : text.substr(0, word_length(text));
  text.remove_prefix(script.size() + (grouped ? 2 : 0));
  return script;
}

std::string typeset(std::string_view text, const ScriptMarks& marks) {
  std::string result;
  while (!text.empty()) {
    if (text.starts_with('\\') && text.size() > 1) {
      const std::size_t length = std::max<std::size_t>(word_length(text.substr(1)), 1);
      result += marks.plain(text.substr(1, length));
      text.remove_prefix(1 + length);
    } else if (text.starts_with('_') || text.starts_with('^')) {
      const bool low = text.front() == '_';
      text.remove_prefix(1);
      result.append(low ? marks.open_low : marks.open_high)
          .append(typeset(take_script(text), marks))
          .append(low ? marks.close_low : marks.close_high);
    } else if (text.starts_with(" - ")) {
      result += " − ";
      text.remove_prefix(3);
    } else if (text.starts_with('-') && result.empty()) {
      result += "−";
      text.remove_prefix(1);
    } else {
      const std::size_t length = std::max<std::size_t>(word_length(text), 1);
      result += marks.plain(symbol_for(text.substr(0, length)));
      text.remove_prefix(length);
    }
  }
  return result;
}

/// Takes the meaning from the characters that enhanced text acts on.
std::string gnuplot_text(std::string_view text) {
  const bool special = text.find_first_of("{}@&~_^\\") != std::string_view::npos;
  return (special ? "\\" : "") + std::string(text);
}

}  // namespace

std::string markup_text(std::string_view text) {
  std::string result;
  for (const char c : text) {
    switch (c) {
      case '&':
        result += "&amp;";
        break;
      case '<':
        result += "&lt;";
        break;
      case '>':
        result += "&gt;";
        break;
      case '"':
        result += "&quot;";
        break;
      default:
        // XML has no way to write most control characters.
        result += static_cast<unsigned char>(c) < ' ' && c != '\n' ? ' ' : c;
    }
  }
  return result;
}

std::string verbatim(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, std::max<std::size_t>(word_length(text), 1));
    const bool acts = symbol_for(word) != word || word.find_first_of("_^-\\") == 0;
    result.append(acts ? "\\" : "").append(word);
    text.remove_prefix(word.size());
  }
  return result;
}

std::string typeset_html(std::string_view text) {
  return typeset(text, {"<sub>", "</sub>", "<sup>", "</sup>", markup_text});
}

std::string typeset_gnuplot(std::string_view text) {
  return typeset(text, {"_{", "}", "^{", "}", gnuplot_text});
}

}  // namespace consched
