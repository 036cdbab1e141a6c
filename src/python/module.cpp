// consched._core: texts and arrays become a request, and its answer becomes text. The Python files
// beside this one turn keywords into the former, and the JSON into attributes.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>
#include <future>
#include <list>

#include "consched/formula/writers/writers.hpp"
#include "consched/input/arrays.hpp"
#include "consched/number/environment.hpp"
#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/output/answer.hpp"

namespace consched::python {
namespace {

namespace py = pybind11;
using Texts = std::vector<std::string>;

/// Does the work on a thread of its own, while this one releases the interpreter and looks out for
/// signals. If a handler raises, as Ctrl-C's does, the work is stopped and the exception goes on.
template <typename Work>
auto released(const Work& work) {
  std::stop_source stop;
  auto result = std::async(std::launch::async, [&] {
    const ArithmeticEnvironment environment;
    std::optional<decltype(work())> value;
    until_stopped(stop.get_token(), [&] { value.emplace(work()); });
    return std::move(value).value();
  });
  const auto is_ready = [&] {
    const py::gil_scoped_release release;
    return result.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
  };
  while (!is_ready()) {
    if (PyErr_CheckSignals() != 0) {
      stop.request_stop();
      while (!is_ready()) {
      }
      throw py::error_already_set();
    }
  }
  return result.get();
}

/// Keeps what the cells of some arrays point into.
class HeldCells {
 public:
  /// A buffer of doubles, floats or 64-bit integers, or else a list of texts.
  Cells of(const py::object& column) {
    if (py::isinstance<py::list>(column)) {
      return std::span<const std::string>(texts_.emplace_back(column.cast<Texts>()));
    }
    const py::buffer_info& buffer = buffers_.emplace_back(column.cast<py::buffer>().request());
    const auto size = static_cast<std::size_t>(buffer.size);
    if (buffer.ndim == 1 && (size < 2 || buffer.strides[0] == buffer.itemsize)) {
      if (buffer.format == "d") {
        return std::span(static_cast<const double*>(buffer.ptr), size);
      }
      if (buffer.format == "f") {
        return std::span(static_cast<const float*>(buffer.ptr), size);
      }
      if (buffer.itemsize == sizeof(std::int64_t) &&
          (buffer.format == "l" || buffer.format == "q")) {
        return std::span(static_cast<const std::int64_t*>(buffer.ptr), size);
      }
    }
    throw InputError("an array must be one unbroken row of floats or 64-bit integers");
  }

 private:
  std::list<Texts> texts_;
  std::list<py::buffer_info> buffers_;
};

LoadedAdvice advice_from_arrays(const py::object& times, const py::object& weights,
                                const py::object& events, const std::string& unit) {
  HeldCells held;
  const auto optional = [&](const py::object& column) {
    return column.is_none() ? std::nullopt : std::optional(held.of(column));
  };
  const Arrays arrays{held.of(times), optional(weights), optional(events), unit};
  return released([&] { return read_arrays(arrays); });
}

Task task_named(const std::string& name) {
  for (const Task task : {Task::plan, Task::evaluate, Task::distance}) {
    if (name_of(task) == name) {
      return task;
    }
  }
  throw InputError("there is no task " + in_quotes(name));
}

/// What each of the three kinds of result offers.
struct Outcome {
  /// Without digits, it has those that the command would print.
  std::function<std::string(const std::string& format, std::optional<int> digits)> written;
  Texts warnings;
  Texts shortfalls;
  Truth holds = Truth::yes;
};

Outcome answer_outcome(const std::string& task, const std::vector<py::object>& advice,
                       const std::vector<std::pair<std::string, std::string>>& options) {
  Request request{task_named(task)};
  for (const py::object& source : advice) {
    request.advice.push_back(py::isinstance<py::bytes>(source)
                                 ? AdviceSource(source.cast<std::string>())
                                 : AdviceSource(source.cast<LoadedAdvice>()));
  }
  return released([&] {
    for (const auto& [name, value] : options) {
      request.set(name, value);
    }
    Outcome outcome;
    const Observer observer{
        .progress = [](const auto&) { return [](auto, auto) { check_cancelled(); }; },
        .warn = [&](const std::string& text) { outcome.warnings.push_back(text); }};
    const auto answer = std::make_shared<const Answer>(answer_and_write(request, observer));
    outcome.written = [answer](const std::string& format, std::optional<int> digits) {
      return format == "json" ? answer_json(*answer, digits.value_or(30))
                              : answer_text(*answer, digits);
    };
    outcome.shortfalls = answer->shortfalls;
    outcome.holds = answer->holds;
    return outcome;
  });
}

/// Of an attack or a sweep.
template <typename Result>
Outcome formula_outcome(Result result, Truth holds) {
  const auto shared = std::make_shared<const Result>(std::move(result));
  return {.written =
              [shared](const std::string& format, std::optional<int> digits) {
                return written(*shared, format, digits.value_or(formula::usual_digits(format)));
              },
          .warnings = shared->warnings,
          .holds = holds};
}

Outcome attack_outcome(const std::string& conjecture, const Texts& variables,
                       const std::string& effort, const std::string& seed, int digits) {
  return released([&] {
    const long number = about_option(
        "--seed", [&] { return parse_whole(seed, 0, std::numeric_limits<long>::max()); });
    formula::Attack attack =
        formula::attack(formula::statements_in(conjecture, variables),
                        {effort_named(effort), static_cast<std::uint64_t>(number), digits});
    const Truth stands = attack.stands();
    return formula_outcome(std::move(attack), stands);
  });
}

Outcome sweep_outcome(const Texts& formulas, const Texts& variables, int digits) {
  return released(
      [&] { return formula_outcome(formula::sweep(formulas, variables, digits), Truth::yes); });
}

/// Each option's name, whether it takes a value, and whether it may be repeated.
std::map<std::string, std::pair<bool, bool>> option_forms(const std::string& task) {
  std::map<std::string, std::pair<bool, bool>> forms;
  for (const Option& option : options_of(task_named(task))) {
    forms[option.name] = {!option.value.empty(), option.repeatable};
  }
  return forms;
}

/// A message may quote a file that is not UTF-8.
py::str python_text(const std::string& text) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

void translate_error(std::exception_ptr thrown) {
  const auto raise = [](const char* kind, const Error& error) {
    PyErr_SetObject(py::module_::import("consched._errors").attr(kind).ptr(),
                    python_text(error.what()).ptr());
  };
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    raise("InputError", error);
  } catch (const UndecidedError& error) {
    raise("UndecidedError", error);
  } catch (const Error& error) {
    raise("OutputError", error);
  }
}

void define_module(py::module_& module) {
  py::register_local_exception_translator(translate_error);
  module.attr("version") = CONSCHED_VERSION;
  module.attr("most_digits") = most_printed_digits;
  const py::class_<LoadedAdvice> advice(module, "LoadedAdvice");
  py::class_<Outcome>(module, "Outcome")
      .def("written",
           [](const Outcome& of, const std::string& format, std::optional<int> digits) {
             return python_text(released([&] { return of.written(format, digits); }));
           })
      .def_readonly("warnings", &Outcome::warnings)
      .def_readonly("shortfalls", &Outcome::shortfalls)
      .def_property_readonly("status", [](const Outcome& of) {
        return std::array{"violated", "done", "undecided"}.at(static_cast<std::size_t>(of.holds));
      });
  module.def("option_forms", option_forms);
  module.def("read_arrays", advice_from_arrays);
  module.def("answer", answer_outcome);
  module.def("attack", attack_outcome);
  module.def("sweep", sweep_outcome);
}

}  // namespace
}  // namespace consched::python

PYBIND11_MODULE(_core, module) { consched::python::define_module(module); }
