#include "consched/certificate/certificate.hpp"
#include "consched/number/parse.hpp"
#include "consched/output/answer.hpp"
#include "consched/output/output.hpp"
#include "consched/output/plot/gnuplot.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

void check_files(const Request& request) {
  std::vector<NamedPath> files;
  for (std::size_t i = 0; i < request.advice.size(); ++i) {
    if (const auto* path = std::get_if<std::string>(&request.advice[i])) {
      files.push_back({i == 0 ? "ADVICE" : "ADVICE2", *path});
    }
  }
  for (const char* option : {"--plan", "--quality"}) {
    if (request.has(option)) {
      files.push_back({option, request.text(option)});
    }
  }
  for (const char* option : {"--certificate", "--write-times", "--write-times2", "--plot"}) {
    if (request.has(option)) {
      for (const NamedPath& other : files) {
        refuse_same_file(other, {option, request.text(option)});
      }
      require_writable(request.text(option));
      files.push_back({option, request.text(option)});
    }
  }
  if (request.has("--plot")) {
    require_plot(request.text("--plot"));
  }
}

}  // namespace

Answer answer_and_write(const Request& request, const Observer& observer) {
  check_files(request);
  Answer answer = answer_to(request, observer);
  const auto write = [&](const char* option, const auto& content) {
    if (request.has(option)) {
      write_file(request.text(option), content());
    }
  };
  write("--plot", [&] { return answer_plot(answer); });
  write("--write-times", [&] { return plain_times(*answer.advice.front().advice.discrete()); });
  write("--write-times2", [&] { return plain_times(*answer.advice.back().advice.discrete()); });
  write("--certificate", [&] { return answer.certificate; });
  return answer;
}

}  // namespace consched
