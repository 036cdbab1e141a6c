#include "consched/advice/points/points.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <optional>
#include <utility>

#include "consched/number/print.hpp"
#include "consched/number/sort.hpp"
#include "consched/number/wide.hpp"
#include "consched/support/error.hpp"
#include "consched/support/parallel.hpp"

namespace consched {
namespace {

std::vector<Atom> merged_atoms(std::vector<Atom> atoms) {
  for (const Atom& atom : atoms) {
    if (atom.time.sign() <= 0) {
      throw InputError("a time must be positive, but is " + to_exact_text(atom.time));
    }
    if (atom.weight.sign() < 0) {
      throw InputError("a weight must not be negative, but is " + to_exact_text(atom.weight));
    }
  }
  std::erase_if(atoms, [](const Atom& atom) { return atom.weight.sign() == 0; });
  if (atoms.empty()) {
    throw InputError("the advice needs at least one time with a positive weight");
  }
  sort_by(atoms, &Atom::time);
  std::vector<Atom> result;
  for (auto atom = atoms.begin(); atom != atoms.end();) {
    Rational time = atom->time;
    std::vector<Rational> weights;
    for (; atom != atoms.end() && atom->time == time; ++atom) {
      weights.push_back(std::move(atom->weight));
    }
    result.push_back({std::move(time), sum(std::move(weights))});
  }
  return result;
}

/// Equal samples are counted as integers first, so that only distinct ones become fractions.
void append_counted(const Samples& samples, std::vector<Atom>& atoms) {
  std::map<int, std::vector<std::uint64_t>> by_exponent;
  for (const Samples::Block& block : samples.blocks()) {
    auto& digits = by_exponent[block.exponent];
    digits.insert(digits.end(), block.digits.begin(), block.digits.end());
  }
  for (auto& [exponent, digits] : by_exponent) {
    std::ranges::sort(digits);
    const Rational unit = sample_time(1, exponent);
    for (auto first = digits.begin(); first != digits.end();) {
      const auto last = std::find_if(first, digits.end(), [&](auto d) { return d != *first; });
      atoms.push_back({unit * *first, last - first});
      first = last;
    }
  }
}

}  // namespace

struct Points::Data {
  std::optional<Samples> samples;
  std::vector<Atom> atoms;
  std::once_flag atoms_built;
  Rational total_weight;
  Rational mean;
  Rational earliest;
  Rational latest;
};

Rational sample_time(std::uint64_t digits, int exponent) {
  return pow(Rational(10), exponent) * digits;
}

Points::Points(std::vector<Atom> atoms) : data_(std::make_shared<Data>()) {
  data_->atoms = merged_atoms(std::move(atoms));
  std::vector<Rational> weights;
  std::vector<Rational> moments;
  for (const Atom& atom : data_->atoms) {
    weights.push_back(atom.weight);
    moments.push_back(atom.weight * atom.time);
  }
  data_->total_weight = sum(std::move(weights));
  data_->mean = sum(std::move(moments)) / data_->total_weight;
  data_->earliest = data_->atoms.front().time;
  data_->latest = data_->atoms.back().time;
}

Points::Points(Samples samples, std::vector<Atom> others) {
  const std::vector<Samples::Block> blocks = samples.blocks();
  if (blocks.empty() || !others.empty()) {
    append_counted(samples, others);
    data_ = Points(std::move(others)).data_;
    return;
  }
  std::vector<Rational> totals(blocks.size());
  std::vector<Rational> earliest(blocks.size());
  std::vector<Rational> latest(blocks.size());
  parallel_for(blocks.size(), [&](std::size_t i, std::size_t) {
    Wide total = 0;
    std::uint64_t least = UINT64_MAX;
    std::uint64_t most = 0;
    for (const std::uint64_t digits : blocks[i].digits) {
      total += digits;
      least = std::min(least, digits);
      most = std::max(most, digits);
    }
    const Rational unit = sample_time(1, blocks[i].exponent);
    totals[i] = unit * to_rational(total);
    earliest[i] = unit * least;
    latest[i] = unit * most;
  });
  data_ = std::make_shared<Data>();
  data_->total_weight = samples.size();
  data_->mean = sum(std::move(totals)) / data_->total_weight;
  data_->earliest = *std::ranges::min_element(earliest);
  data_->latest = *std::ranges::max_element(latest);
  data_->samples = std::move(samples);
}

void PointsBuilder::add(Decimal time, Decimal weight) {
  add(sample_time(time.digits, time.exponent), sample_time(weight.digits, weight.exponent));
}

void PointsBuilder::add(const Rational& time, const Rational& weight) {
  if (weight.sign() != 0) {
    others_.push_back({time, weight});
    long_bytes_ += sizeof(Atom);
  }
}

void PointsBuilder::absorb(PointsBuilder other) {
  samples_.absorb(std::move(other.samples_));
  std::ranges::move(other.others_, std::back_inserter(others_));
  long_bytes_ += other.long_bytes_;
}

Points::Points(PointsBuilder rows) : Points(std::move(rows.samples_), std::move(rows.others_)) {}

Points Points::equally_likely(const std::vector<Rational>& times) {
  std::vector<Atom> atoms;
  atoms.reserve(times.size());
  for (const Rational& time : times) {
    atoms.push_back({time});
  }
  return Points(std::move(atoms));
}

const std::vector<Atom>& Points::atoms() const {
  std::call_once(data_->atoms_built, [this] {
    if (const Samples* compact = samples()) {
      std::vector<Atom> counted;
      append_counted(*compact, counted);
      data_->atoms = merged_atoms(std::move(counted));
    }
  });
  return data_->atoms;
}

const Samples* Points::samples() const {
  const std::optional<Samples>& compact = data_->samples;
  return compact ? &*compact : nullptr;
}

const Rational& Points::total_weight() const { return data_->total_weight; }
const Rational& Points::mean() const { return data_->mean; }
const Rational& Points::earliest() const { return data_->earliest; }
const Rational& Points::latest() const { return data_->latest; }

std::string Points::text() const {
  const bool weighted = std::ranges::any_of(atoms(), [](const Atom& a) { return a.weight != 1; });
  std::string result = "points(";
  for (const Atom& atom : atoms()) {
    result += to_exact_text(atom.time) + (weighted ? ":" + to_exact_text(atom.weight) : "") + ",";
  }
  result.back() = ')';
  return result;
}

}  // namespace consched
