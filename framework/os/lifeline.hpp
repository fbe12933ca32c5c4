#pragma once

#include "os/files.hpp"

namespace bitclimb {

struct Pipe {
  /// Throws std::system_error.
  Pipe();
  Descriptor reading;
  Descriptor writing;
};

/// Ends a child's whole process group when this object or this process ends, even by SIGKILL. Make
/// it before fork().
class Lifeline {
 public:
  /// In the child, right after fork(): starts the process group that is to be ended.
  void start_group();

 private:
  Pipe pipe_;
};

}  // namespace bitclimb
