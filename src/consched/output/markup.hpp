#pragma once

#include <string>
#include <string_view>

namespace consched {

/// Any text as character data of HTML or XML, or as the value of an attribute in double quotes.
std::string markup_text(std::string_view text);

/// The product's own plain notation, typeset: "mu_D", "SEL_16" and "2^(1/n)" get Greek letters,
/// subscripts and superscripts. The first gives HTML, the second gnuplot's enhanced text.
std::string typeset_html(std::string_view text);
std::string typeset_gnuplot(std::string_view text);
/// A user's text in that notation, so that it is typeset as it was written.
std::string verbatim(std::string_view text);

}  // namespace consched
