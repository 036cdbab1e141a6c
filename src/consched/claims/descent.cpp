#include "consched/claims/descent.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

namespace consched {
namespace {

using Vector = std::vector<double>;
using Matrix = std::vector<Vector>;

double uniform_double(Random& random) {
  return std::ldexp(static_cast<double>(random.next() >> 11U), -53);
}

double normal_double(Random& random) {
  const double radius = std::sqrt(-2 * std::log(1 - uniform_double(random)));
  return radius * std::cos(2 * std::numbers::pi * uniform_double(random));
}

/// Reflects the real line into [0, 1].
double folded(double x) { return std::abs(std::remainder(x, 2)); }

/// The matrix adaptation evolution strategy (MA-ES): samples are mean + step·shape·z for a standard
/// normal z, and the best of them move the mean, the step and the shape.
class Strategy {
 public:
  Strategy(std::size_t dimensions, std::size_t population, Random& random)
      : shape_(dimensions, Vector(dimensions)), path_(dimensions), weights_(population / 2) {
    for (std::size_t i = 0; i < dimensions; ++i) {
      mean_.push_back(uniform_double(random));
      shape_[i][i] = 1;
    }
    for (std::size_t rank = 0; rank < weights_.size(); ++rank) {
      weights_[rank] =
          std::log((static_cast<double>(weights_.size()) + 0.5) / static_cast<double>(rank + 1));
    }
    const double total = std::accumulate(weights_.begin(), weights_.end(), 0.0);
    for (double& weight : weights_) {
      weight /= total;
    }
  }

  void focus_on(std::span<const double> point) {
    mean_.assign(point.begin(), point.end());
    step_ = 0.02;
  }

  Vector point_for(const Vector& z) const {
    Vector point = shaped(z);
    for (std::size_t i = 0; i < point.size(); ++i) {
      point[i] = folded(mean_[i] + step_ * point[i]);
    }
    return point;
  }

  /// Learns from a generation's z, best first.
  void adapt(const Matrix& ranked) {
    const auto n = static_cast<double>(mean_.size());
    const double mass = 1 / squared_length(weights_);
    const double path_rate = (mass + 2) / (mass + n + 5);
    const double rank_one_rate = 2 / ((n + 1.3) * (n + 1.3) + mass);
    const double rank_many_rate =
        std::min(1 - rank_one_rate, 2 * (mass - 2 + 1 / mass) / ((n + 2) * (n + 2) + mass));

    Vector centre(mean_.size());
    for (std::size_t rank = 0; rank < weights_.size(); ++rank) {
      add_scaled(centre, weights_[rank], ranked[rank]);
    }
    add_scaled(mean_, step_, shaped(centre));
    add_scaled(path_, -path_rate, Vector(path_));
    add_scaled(path_, std::sqrt(mass * path_rate * (2 - path_rate)), centre);
    for (Vector& row : shape_) {
      const Vector old = row;
      add_scaled(row, -(rank_one_rate + rank_many_rate) / 2, old);
      add_scaled(row, rank_one_rate / 2 * dot(old, path_), path_);
      for (std::size_t rank = 0; rank < weights_.size(); ++rank) {
        add_scaled(row, rank_many_rate / 2 * weights_[rank] * dot(old, ranked[rank]), ranked[rank]);
      }
    }
    step_ = std::min(step_ * std::exp(path_rate / 2 * (squared_length(path_) / n - 1)), 1.0);
  }

 private:
  static double dot(const Vector& a, const Vector& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  }
  static double squared_length(const Vector& a) { return dot(a, a); }
  static void add_scaled(Vector& total, double factor, const Vector& term) {
    for (std::size_t i = 0; i < total.size(); ++i) {
      total[i] += factor * term[i];
    }
  }

  Vector shaped(const Vector& z) const {
    Vector result;
    result.reserve(shape_.size());
    for (const Vector& row : shape_) {
      result.push_back(dot(row, z));
    }
    return result;
  }

  Vector mean_;
  double step_ = 0.2;
  Matrix shape_;
  Vector path_;
  Vector weights_;
};

}  // namespace

Descent descend(const std::function<double(std::span<const double>)>& function,
                std::size_t dimensions, Random random, std::size_t budget, double goal,
                std::span<const double> start) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const std::size_t population = 8 + 2 * dimensions;
  const std::size_t patience = 20 + 4 * dimensions;
  Descent best{Vector(dimensions), infinity};
  while (true) {
    Strategy strategy(dimensions, population, random);
    if (best.evaluations == 0 && !start.empty()) {
      strategy.focus_on(start);
    }
    double record = infinity;
    // A start is given up when its record has not fallen by a tenth for a while.
    for (std::size_t idle = 0; idle < patience; ++idle) {
      std::vector<std::pair<double, Vector>> generation(population);
      for (auto& [value, z] : generation) {
        z.resize(dimensions);
        std::ranges::generate(z, [&] { return normal_double(random); });
        const Vector point = strategy.point_for(z);
        value = function(point);
        if (value < best.value) {
          best.point = point;
          best.value = value;
        }
        if (++best.evaluations >= budget || best.value < goal) {
          return best;
        }
      }
      std::ranges::sort(generation);
      if (generation.front().first < record - std::abs(generation.front().first) / 10) {
        record = generation.front().first;
        idle = 0;
      }
      Matrix ranked;
      ranked.reserve(population);
      for (auto& sample : generation) {
        ranked.push_back(std::move(sample.second));
      }
      strategy.adapt(ranked);
    }
  }
}

}  // namespace consched
