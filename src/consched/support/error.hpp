#pragma once

#include <stdexcept>
#include <string>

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

/// The caller asked for the work to stop.
class Cancelled : public Error {
 public:
  Cancelled() : Error("the work was cancelled") {}
};

/// Does the work, and puts a name in front of the message of its InputError.
template <typename Work>
auto about_option(const std::string& name, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

}  // namespace consched
