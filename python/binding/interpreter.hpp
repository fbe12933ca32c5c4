// Passing between Python and C++: the interpreter's lock, references, errors and warnings.
#pragma once

#include <nanobind/nanobind.h>

#include <exception>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "base/errors.hpp"
#include "os/warnings.hpp"

namespace bitclimb::python {

namespace nb = nanobind;

/// While it lives, other Python threads run.
class Unlocked {
 public:
  /// Whether an objective may keep the lock from one call to the next, until take_back(). Beside a
  /// busy thread, each call would otherwise wait 5 ms for it.
  enum class Lends { no, yes };

  explicit Unlocked(Lends lends = Lends::no);
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;
  ~Unlocked();

  /// Frees the lock, if this thread only has it on loan.
  static void take_back();

 private:
  friend class Locked;
  Lends lends_;
  bool is_lent_ = false;
  Unlocked* outer_;
  PyThreadState* state_;
};

/// While it lives, this thread may use Python.
class Locked {
 public:
  /// Only a run with one thread may borrow, as any other waits for threads that need the lock.
  enum class Borrows { no, yes };

  explicit Locked(Borrows borrows = Borrows::no);
  Locked(const Locked&) = delete;
  Locked& operator=(const Locked&) = delete;
  ~Locked();

 private:
  Unlocked* around_;
  std::optional<PyGILState_STATE> state_;
};

/// A reference that any thread may copy or drop.
class Held {
 public:
  Held() = default;
  explicit Held(nb::object object);
  nb::handle operator*() const { return object_.get(); }
  explicit operator bool() const { return object_ != nullptr; }

 private:
  std::shared_ptr<PyObject> object_;
};

/// A Python exception on its way through C++. Its message has the traceback.
class PythonError : public std::runtime_error {
 public:
  explicit PythonError(const nb::python_error& error);
  nb::handle exception() const { return *exception_; }

 private:
  Held exception_;
};

/// As Stop if it is Python's form of that, and else as a PythonError.
[[noreturn]] void rethrow_for_core(const nb::python_error& error);

/// Calls Python from a search or a problem. What `call` returns must be no Python object.
template <class Call>
auto in_python(const Call& call, Locked::Borrows borrows = Locked::Borrows::no) {
  const Locked locked(borrows);
  try {
    return call();
  } catch (const nb::python_error& error) {
    rethrow_for_core(error);
  }
}

/// The same while components are made, when `bitclimb.InputError` is bad input.
void rethrow_bad_input(const nb::python_error& error);
template <class Call>
auto making_in_python(const Call& call) {
  return in_python([&] {
    try {
      return call();
    } catch (const nb::python_error& error) {
      rethrow_bad_input(error);
      throw;
    }
  });
}

/// The exception that Python is to see: the very one, if it came from Python.
nb::object exception_of(const std::exception_ptr& error);

/// Does `work` without the lock, and then gives its warnings as Python's.
void give_warnings(HeldWarnings& held);
template <class Work>
auto in_core(const Work& work, Unlocked::Lends lends = Unlocked::Lends::no) {
  HeldWarnings held;
  auto done = [&] {
    const Unlocked unlocked(lends);
    return work();
  }();
  give_warnings(held);
  return done;
}

/// A function of the package, such as ("_errors", "describe").
nb::object helper(const char* module, const char* name);

/// Each way keeps bytes that are not UTF-8, as Python's paths do.
nb::str to_python(std::string_view text);
std::string text_of(nb::handle text);

void bind_interpreter(nb::module_& module);

}  // namespace bitclimb::python
