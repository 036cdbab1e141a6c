#include "consched/run/problem.hpp"

#include <fmt/format.h>

#include <map>

#include "consched/number/parse.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

constexpr std::string_view name_as_argument = R"(write "$0", which is the problem's name)";

/// Whether the second path is the first, or lies below it.
bool encloses(const std::filesystem::path& outer, const std::filesystem::path& inner) {
  return std::mismatch(outer.begin(), outer.end(), inner.begin(), inner.end()).first == outer.end();
}

void refuse_overlaps(const RunRequest& request, const std::vector<std::string>& names) {
  std::map<std::filesystem::path, std::string> needed;
  if (request.out.ends_with('/')) {
    needed[final_path(".")] = "the current folder";
  }
  for (const std::string& source : request.sources) {
    needed[final_path(source)] = in_quotes(source) + ", from which the schedule is made";
  }
  if (!request.log.empty()) {
    needed[final_path(request.log)] = "the log";
  }
  for (const std::string& name : names) {
    if (!request.input.empty() && request.input != "-") {
      needed[final_path(for_problem(request.input, name))] = "the file of --stdin";
    }
  }
  for (const std::string& name : names) {
    const std::string out = for_problem(request.out, name);
    const std::filesystem::path target = final_path(out);
    // What lies below a path comes right after it in this order.
    if (const auto next = needed.lower_bound(target);
        next != needed.end() && encloses(target, next->first)) {
      throw InputError(fmt::format("a result at {} would replace {}{}", in_quotes(out),
                                   next->second,
                                   for_problem(request.out, "?") == request.out && names.size() > 1
                                       ? "; put {problem} in --out"
                                       : ""));
    }
    needed[target] = "that of the problem " + in_quotes(name);
  }
}

}  // namespace

RunProblem::RunProblem(const RunRequest& request, const std::string& its_name)
    : name(its_name),
      command(request.command, name),
      check(script_for_problem(request.check, name, name_as_argument)),
      score(script_for_problem(request.score, name, name_as_argument)),
      result(for_problem(request.out, name), command.words()) {
  if (result.is_folder() && !command.names_result()) {
    throw InputError(fmt::format(
        "the result {} is a folder, so the command needs {{out}} to fill it", result.name()));
  }
}

std::deque<RunProblem> open_problems(const RunRequest& request) {
  if (std::ranges::any_of(request.problems, &std::string::empty)) {
    throw InputError("--problem needs a name that is not empty");
  }
  if (std::ssize(request.problems) > largest_platform) {
    throw InputError(fmt::format("--problem can be given at most {} times", largest_platform));
  }
  const std::vector<std::string> names =
      request.problems.empty() ? std::vector<std::string>(1) : request.problems;
  refuse_overlaps(request, names);
  std::deque<RunProblem> problems;
  for (const std::string& name : names) {
    problems.emplace_back(request, name);
  }
  return problems;
}

}  // namespace consched
