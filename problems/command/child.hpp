#pragma once

#include <bitclimb/subprocess.hpp>
#include <functional>

namespace bitclimb::command {

/// A program that answers each line on its standard input with one on its standard output.
/// It, and whatever it started, ends with this object. Failures throw std::runtime_error.
class Child {
 public:
  /// `settings`, each NAME=VALUE, are added to its environment.
  Child(const std::string& program, std::vector<std::string> arguments, const std::string& folder,
        std::vector<std::string> settings);
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child();

  /// The answer to one line, or nothing once `give_up()`, which is asked every few milliseconds.
  std::optional<std::string> ask(const std::string& line, const std::function<bool()>& give_up);

  /// Ends the program's input, and gives it that long to finish. Returns the lines that it printed
  /// beyond its answers.
  std::vector<std::string> finish(double seconds);

  /// In errors.
  void call_it(std::string name) { name_ = std::move(name); }
  /// Throws an error that has the cause and the end of the program's standard error.
  [[noreturn]] void fail(const std::string& cause);
  /// The same for a line that it printed unasked. If that looks like an answer, an earlier line may
  /// have been taken for one, and the error is MisalignedValues.
  [[noreturn]] void fail_for_stray(const std::string& line);

 private:
  std::string describe_failure(const std::string& cause);
  /// Moves what is ready in each direction, waiting up to that long. False if nothing was.
  bool exchange(std::string_view& unsent, int milliseconds);

  std::string name_ = "the program";
  std::vector<std::string> arguments_;
  Subprocess process_;
  std::string received_;
  std::string error_tail_;
  bool waiting_ = false;
};

}  // namespace bitclimb::command
