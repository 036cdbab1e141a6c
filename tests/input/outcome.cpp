#include "outcome.hpp"

#include "consched/input/read_source.hpp"
#include "consched/support/error.hpp"

namespace consched::probe {

std::string outcome_of(std::string_view bytes, const ReadOptions& options,
                       std::size_t batch_bytes) {
  try {
    const auto [advice, reading] =
        input::read_source(input::Source(bytes), options, {}, batch_bytes);
    std::string text;
    if (const Points* points = advice.discrete()) {
      for (const Atom& atom : points->atoms()) {
        text += atom.time.str() + ":" + atom.weight.str() + " ";
      }
    }
    text += "\n" + row_counts(reading) + "\n" + reading.column;
    text += reading.in_seconds ? " in seconds" : "";
    for (const std::string& warning : reading.warnings) {
      text += "\n" + warning;
    }
    return text;
  } catch (const InputError& error) {
    return std::string("error: ") + error.what();
  }
}

std::string plain_outcome_of(std::string_view bytes, ReadOptions options) {
  // The quick rules stand aside once a value with digits may be missing.
  options.missing.emplace_back("7 is in no cell");
  return outcome_of(bytes, options, std::size_t{1} << 24U);
}

}  // namespace consched::probe
