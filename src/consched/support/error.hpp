#pragma once

#include <stdexcept>

namespace consched {

/// The base of every exception that consched throws on purpose. what() is one line.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The advice, a number or a combination of options is not valid.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A result could not be written.
class OutputError : public Error {
 public:
  using Error::Error;
};

/// A question stayed open at the precision limit.
class UndecidedError : public Error {
 public:
  using Error::Error;
};

}  // namespace consched
