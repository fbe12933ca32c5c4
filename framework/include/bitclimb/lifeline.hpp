#pragma once

namespace bitclimb {

/// Ends a child's whole process group when this object or this process ends, even by SIGKILL. Make
/// it before fork().
class Lifeline {
 public:
  /// Throws std::system_error.
  Lifeline();
  Lifeline(const Lifeline&) = delete;
  Lifeline& operator=(const Lifeline&) = delete;
  ~Lifeline();

  /// In the child, right after fork(): starts the process group that is to be ended.
  void start_group() const;

 private:
  int reading_ = -1;
  int writing_ = -1;
};

}  // namespace bitclimb
