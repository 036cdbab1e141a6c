#pragma once

#include <array>
#include <optional>
#include <vector>

namespace consched {

/// It fits in the 64-bit integer that a program reads it into.
constexpr long most_work = 1'000'000'000'000'000'000;

struct WorkTiming {
  long work = 0;
  double seconds = 0;
};

struct WorkOptions {
  long least = 1;
  /// A first guess, in units a second.
  std::optional<double> rate;
};

/// Learns how long a program takes for an amount of work, as a start-up time plus a time for each
/// unit. Where the timings leave doubt it takes the program for slow: a contract that ends early
/// can be run again with more work, and one that ends late may be worth nothing.
class WorkRate {
 public:
  /// `overhead` is what the user expects the start-up time to be.
  WorkRate(const WorkOptions& options, double overhead);

  /// The work for a contract of at most this length that must end within the available time, and
  /// its forecast. It is the least work until some has been timed, and later 0 if no more fits than
  /// has been done.
  WorkTiming order(double length, double available) const;

  void learn(const WorkTiming& timing, std::optional<double> forecast = std::nullopt);
  /// The work was not done after that time.
  void learn_from_hang(const WorkTiming& timing);
  /// The program may refuse as much work as was guessed, or as little as the least.
  void learn_from_failure();

  long least() const { return options_.least; }
  /// The most work that has given a result, or 0.
  long done() const { return timings_.empty() ? 0 : timings_.back().work; }
  /// Whether that took several times as long as the least, so that work is known to cost time.
  bool outweighs_startup() const;

  struct Line {
    double startup = 0;
    double unit = 0;
    /// False if the work is lost in the noise of the start-up, so that `unit` is only a bound.
    bool measured = false;
  };
  /// The line through the timing of the most work. There must be one.
  Line fit() const;

 private:
  WorkOptions options_;
  double overhead_;
  /// By rising work.
  std::vector<WorkTiming> timings_;
  /// The last two times, over their forecasts.
  std::array<double, 2> misses_{1, 1};
  /// A hang since the last result.
  std::optional<WorkTiming> hang_;
};

}  // namespace consched
