#include "cli/options/certificate_options.hpp"

#include <array>

#include "consched/output/output.hpp"
#include "consched/plan/consistency.hpp"

namespace consched::cli {
namespace {

void write_times(const Arguments& arguments, const std::string& option, const Advice& advice) {
  if (arguments.has(option)) {
    write_file(arguments.text(option), plain_times(require_discrete(advice, option)));
  }
}

}  // namespace

Options certificate_options() {
  return {{"--certificate", "FILE", "Write a certificate of the result, for consched-check"},
          {"--write-times", "FILE", "Write the advised times and weights, for consched-check"}};
}

void refuse_overwrites(const Arguments& arguments) {
  constexpr std::size_t read = 2;
  constexpr std::array files{"ADVICE",        "ADVICE2",        "--certificate",
                             "--write-times", "--write-times2", "--plot"};
  for (std::size_t written = read; written < files.size(); ++written) {
    for (std::size_t other = 0; other < written; ++other) {
      arguments.refuse_same_file(files.at(other), files.at(written));
    }
  }
}

LoadedAdvice as_certified(const Arguments& arguments, LoadedAdvice loaded,
                          const std::string& times_option) {
  if (arguments.has(times_option)) {
    require_discrete(loaded.advice, times_option);
  }
  if (arguments.has("--certificate")) {
    loaded.advice = certifiable(loaded.advice, "--certificate");
  }
  return loaded;
}

void write_certificate(const Arguments& arguments, const Advice& advice,
                       const CertifiedClaims& claims) {
  write_times(arguments, "--write-times", advice);
  if (arguments.has("--certificate")) {
    write_file(arguments.text("--certificate"),
               certificate_text(require_discrete(advice, "--certificate"), claims));
  }
}

void write_certificate(const Arguments& arguments, const Advice& from, const Advice& to,
                       const Real& distance) {
  write_times(arguments, "--write-times", from);
  write_times(arguments, "--write-times2", to);
  if (arguments.has("--certificate")) {
    write_file(arguments.text("--certificate"),
               certificate_text(require_discrete(from, "--certificate"),
                                require_discrete(to, "--certificate"), distance));
  }
}

}  // namespace consched::cli
