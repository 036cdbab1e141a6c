#include "consched/input/arrays.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "consched/input/duration.hpp"
#include "consched/input/limits.hpp"
#include "consched/input/values/time_value.hpp"
#include "consched/number/parse.hpp"
#include "consched/number/print.hpp"
#include "consched/support/error.hpp"

namespace consched {
namespace {

using input::Amount;

/// fmt's Dragonbox gives the digits as an integer, several times faster than by way of text.
template <std::floating_point Float>
Decimal decimal_of_float(Float value) {
  const auto found = fmt::detail::dragonbox::to_decimal(value);
  return {found.significand, found.exponent};
}

template <std::floating_point Float>
std::optional<Amount> amount_in(Float cell) {
  if (std::isinf(cell)) {
    throw InputError("a number must be finite");
  }
  if (std::isnan(cell)) {
    return std::nullopt;
  }
  const Amount size = decimal_of_float(cell);
  return cell < 0 ? -size : size;
}

std::optional<Amount> amount_in(std::int64_t cell) {
  return cell == std::numeric_limits<std::int64_t>::min() ? std::nullopt
                                                          : std::optional<Amount>(cell);
}

std::optional<Amount> amount_in(const std::string& cell) {
  return cell.empty() ? std::nullopt : std::optional(Amount(parse_duration(cell)));
}

std::size_t count_of(const Cells& cells) {
  return std::visit([](auto all) { return all.size(); }, cells);
}

/// The rows that one thread has read.
class alignas(128) ArrayRows {
 public:
  PointsBuilder interruptions;
  PointsBuilder censored;
  Reading reading;

  template <typename Cell>
  void add(const Arrays& arrays, const Amount& unit, std::span<const Cell> times, std::size_t from,
           std::size_t until) {
    const bool plain = !arrays.weights && !arrays.events && unit == 1;
    std::size_t row = from;
    try {
      for (; row < until; ++row) {
        const Cell& cell = times[row];
        if constexpr (std::floating_point<Cell>) {
          if (plain && cell > 0 && std::isfinite(cell)) {
            interruptions.add(decimal_of_float(cell));
            continue;
          }
        }
        bool bare = true;
        if constexpr (std::same_as<Cell, std::string>) {
          bare = !has_time_unit(cell);
          reading.in_seconds = reading.in_seconds || !bare;
        }
        const std::optional<Amount> time = amount_in(cell);
        add_row(arrays, row, time && bare ? *time * unit : time);
      }
    } catch (const InputError& error) {
      throw InputError(fmt::format("index {}: {}", row, error.what()));
    }
  }

 private:
  static Amount beside(const std::optional<Cells>& cells, std::size_t row, const char* role) {
    const auto found =
        cells ? std::visit([&](auto all) { return amount_in(all[row]); }, *cells) : Amount(1);
    if (!found) {
      throw InputError(fmt::format("the time has no {}", role));
    }
    return *found;
  }

  void add_row(const Arrays& arrays, std::size_t row, const std::optional<Amount>& time) {
    if (!time || time->sign() == 0) {
      ++reading.reasons[time ? "zero" : "NA"];
      return;
    }
    const Amount weight = beside(arrays.weights, row, "weight");
    const Amount event = beside(arrays.events, row, "event");
    if (arrays.events && event.sign() != 0 && event != 1) {
      throw InputError("an event is 1 for an interruption or 0 for a censored time, but is " +
                       to_exact_text(event.rational()));
    }
    PointsBuilder& builder = event.sign() == 0 ? censored : interruptions;
    if (weight.sign() == 0) {
      ++reading.reasons["of weight zero"];
    } else if (time->sign() < 0 || weight.sign() < 0 || !time->fits() || !weight.fits()) {
      builder.add(time->rational(), weight.rational());
    } else if (arrays.weights) {
      builder.add(time->decimal(), weight.decimal());
    } else {
      builder.add(time->decimal());
    }
  }
};

void require_lengths(const Arrays& arrays) {
  const std::size_t count = count_of(arrays.times);
  for (const auto& [cells, name] :
       {std::pair(arrays.weights, "weights"), std::pair(arrays.events, "events")}) {
    if (cells && count_of(*cells) != count) {
      throw InputError(fmt::format("there are {} times but {} {}", count, count_of(*cells), name));
    }
  }
  if (count > input::most_rows) {
    throw InputError(fmt::format("there are more times than the limit of {}", input::most_rows));
  }
}

}  // namespace

Decimal shortest_decimal(double value) { return decimal_of_float(value); }

LoadedAdvice read_arrays(const Arrays& arrays) {
  constexpr std::size_t batch = 1U << 16U;
  require_lengths(arrays);
  ReadOptions options;
  if (!arrays.unit.empty()) {
    options.set("--unit", arrays.unit);
  }
  const Amount unit = input::read_unit(arrays.unit).value_or(1);
  const std::size_t count = count_of(arrays.times);
  std::vector<ArrayRows> workers(thread_count());
  parallel_for((count + batch - 1) / batch, [&](std::size_t index, std::size_t worker) {
    std::visit(
        [&](auto times) {
          workers[worker].add(arrays, unit, times, index * batch,
                              std::min(count, (index + 1) * batch));
        },
        arrays.times);
  });

  ArrayRows all;
  Reading reading{.source = "an array", .column = "its values"};
  reading.in_seconds = options.unit.has_value();
  for (ArrayRows& rows : workers) {
    all.interruptions.absorb(std::move(rows.interruptions));
    all.censored.absorb(std::move(rows.censored));
    reading.in_seconds = reading.in_seconds || rows.reading.in_seconds;
    for (const auto& [reason, skipped] : rows.reading.reasons) {
      reading.reasons[reason] += skipped;
      reading.skipped += skipped;
    }
  }
  reading.used = count - reading.skipped;
  reading.censored = all.censored.size();
  if (all.interruptions.size() == 0) {
    throw InputError(fmt::format("the array holds no {}: {}",
                                 reading.used == 0 ? "positive time" : "interruption",
                                 row_counts(reading)));
  }
  LoadedAdvice loaded{Points(std::move(all.interruptions), std::move(all.censored)), reading};
  warn_of_rows(loaded);
  return loaded;
}

}  // namespace consched
