// What --for declares: variables, and the values that each ranges over.
#pragma once

#include "consched/formula/formula.hpp"

namespace consched::formula {

constexpr std::size_t most_variables = 20;
constexpr long most_atoms = 64;

/// The values of one variable, once those before it have theirs.
struct Range {
  /// x=1..100; x=5..200:5 or n=int(1..64); n=1,2,4; A=atoms(3).
  enum class Kind { reals, grid, list, atoms };

  Kind kind = Kind::reals;
  /// The ends of the numbers, or of the times of atoms.
  Rational low;
  Rational high;
  /// A grid starts at `low`, unless its step is negative.
  Rational step;
  /// The values of a grid or a list, or the most times of atoms.
  Rational count;
  std::vector<Binding> items;

  bool is_finite() const { return kind == Kind::grid || kind == Kind::list; }
  /// Of a grid or a list, from 0.
  Binding item(const Rational& index) const;
  /// The member that is written as `binding` is, if there is one.
  std::optional<Binding> member(const Binding& binding) const;
};

class Variables {
 public:
  /// Each is as in "x=1..100". A range may use other variables, which then come before it.
  explicit Variables(const std::vector<std::string>& declarations);

  const Context& context() const { return context_; }
  const std::vector<std::string>& names() const { return context_.variables; }
  std::size_t size() const { return all_.size(); }
  Range::Kind kind(std::size_t index) const { return all_[index].kind; }
  const std::vector<std::string>& warnings() const { return warnings_; }

  /// Of the variable that follows those in `earlier`. Throws InputError if it is empty.
  std::shared_ptr<const Range> range_after(const Assignment& earlier) const;
  /// Every assignment, with the last variable changing fastest. Nothing if some range is not
  /// finite, or there are more than `most`.
  std::optional<std::vector<Assignment>> every_point(std::size_t most) const;
  /// As in "b = 2, n = 16".
  std::string text_of(const Assignment& at) const;

 private:
  struct Declared {
    Text whole;
    std::string name;
    Range::Kind kind = Range::Kind::list;
    bool integers = false;
    std::optional<Term> count;
    /// The ends and the step, or the items.
    std::vector<Term> terms;
    /// If it uses no other variable.
    std::shared_ptr<const Range> fixed;

    bool uses(const Declared& other) const;
  };

  static Declared parsed(const std::string& declaration);
  Range worked_out(const Declared& variable, const Assignment& earlier) const;
  bool add_points(Assignment& at, std::vector<Assignment>& points, std::size_t& room) const;

  std::vector<Declared> all_;
  Context context_;
  std::vector<std::string> warnings_;
};

}  // namespace consched::formula
