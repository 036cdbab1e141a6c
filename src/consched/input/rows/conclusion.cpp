// The Collector's account of the rows, once all are read.

#include "consched/input/message.hpp"
#include "consched/input/rows/collector.hpp"

namespace consched::input {
namespace {

std::string examples_of(const std::vector<Filter>& filters) {
  std::string text;
  for (const Filter& filter : filters) {
    text += "; " + filter.examples();
  }
  return text;
}

}  // namespace

Reading Collector::counts() const {
  constexpr std::array<const char*, none> reasons{
      "zero",    "empty",           "NA",        "with a placeholder date", "of weight zero",
      "summary", "repeated header", "job steps", "commented out",           "other records"};
  Reading reading{.column = head_->label(chosen_.time.index),
                  .column_name = head_->name(chosen_.time.index),
                  .used = used_,
                  .censored = censored_,
                  .excluded = excluded_,
                  .in_seconds = in_seconds_ || unit_ || chosen_.start};
  if (const auto start = chosen_.start) {
    reading.column = head_->label(start->index) + " to " + reading.column;
    reading.column_name = head_->name(start->index) + " to " + reading.column_name;
  }
  if (chosen_.weight) {
    reading.column += ", weighted by " + head_->label(chosen_.weight->index);
  }
  for (std::size_t skip = 0; skip < none; ++skip) {
    if (const std::size_t count = skipped_.at(skip) + (skip == summary ? head_->summaries : 0);
        count > 0) {
      reading.skipped += count;
      reading.reasons[skip == step && count == 1 ? "job step" : reasons.at(skip)] = count;
    }
  }
  return reading;
}

void Collector::require_interruptions(const Reading& reading) const {
  const bool timeless = std::any_of(&skipped_[zero], &skipped_[summary], std::identity());
  if (used_ == 0 && excluded_ > 0 && !timeless) {
    refuse("--where leaves none of the {} rows{}{}", excluded_,
           skipped_[step] > 0 ? " that are jobs and not their steps" : "",
           examples_of(chosen_.where));
  }
  if (used_ == 0) {
    refuse("{} holds no positive time: {}", reading.column, row_counts(reading));
  }
  if (used_ == censored_) {
    refuse(
        "holds no interruption: all {} rows with a time are censored, so nothing shows when a "
        "machine is taken{}",
        used_, examples_of(chosen_.events));
  }
}

Reading Collector::conclude() const {
  Reading reading = counts();
  std::vector<std::string>& warnings = reading.warnings = head_->warnings;
  if (head_->units) {
    warnings.push_back(head_->units->place.str() +
                       " is taken as a row of units and not applied; --unit converts to seconds");
  }
  warnings.insert(warnings.end(), chosen_.warnings.begin(), chosen_.warnings.end());
  time_numbers_.conclude(*head_, warnings);
  weight_numbers_.conclude(*head_, warnings);
  spans_.conclude(*head_, warnings);
  if (units_) {
    units_->require_unchanged();
  }
  if (const Witness& open = first_[two_parts]; open && !clock_ && !shows_minutes_) {
    refuse("{}: {} is ambiguous; say what its two parts are with --clock hh:mm or --clock mm:ss",
           open.where(), shown(open.cell));
  }
  require_interruptions(reading);

  for (const auto* filters : {&chosen_.where, &chosen_.events}) {
    for (const Filter& filter : *filters) {
      filter.add_warnings(warnings);
    }
  }
  if (chosen_.steps) {
    chosen_.steps->unsure.warn_of(
        warnings, "the id {} is cut short, so a step may count as a job; run sacct with -X or -P");
  }
  if (first_[ragged]) {
    warnings.push_back(first_[ragged].where() + first_[ragged].cell);
  }
  first_[marked_event].warn_of(warnings, "{} is taken as censored, though its row matches --event");
  first_[blank_event].warn_of(warnings, "a row with no value for --event is taken as censored");
  if (in_seconds_) {
    first_[bare].warn_of(
        warnings,
        "a number without a unit, among durations, is read as seconds; --unit changes that");
  }
  return reading;
}

}  // namespace consched::input
