#include "experiment/delivery.hpp"

#include <sstream>

#include "os/signals.hpp"

namespace bitclimb {

Delivery Delivery::of(const Task& task, const Record& record) {
  Delivery delivery{task, Ending::interrupted};
  const bool solved = record.result.solution.size() > 0;
  if (solved) delivery.record = to_json(record);
  if (solved && record.result.stop != StopReason::interrupted) {
    delivery.ending = Ending::finished;
    delivery.history = history_to_json(record);
    delivery.provenance = to_json(Provenance::here_and_now());
  } else if (!record.error.empty() && interrupt_signal() == 0) {
    delivery.ending = Ending::failed;
    delivery.error = record.error;
  }
  return delivery;
}

// The error comes last, as it alone may have line ends.
std::string Delivery::pack() const {
  return fmt::format("{} {} {} {}\n{}\n{}\n{}\n{}", task.problem, task.algorithm, task.run,
                     static_cast<int>(ending), record, history, provenance, error);
}

Delivery Delivery::unpack(const std::string& text) {
  Delivery delivery;
  std::istringstream lines(text);
  int ending = 0;
  lines >> delivery.task.problem >> delivery.task.algorithm >> delivery.task.run >> ending;
  delivery.ending = static_cast<Ending>(ending);
  std::getline(lines.ignore(), delivery.record);
  std::getline(lines, delivery.history);
  std::getline(lines, delivery.provenance);
  delivery.error.assign(std::istreambuf_iterator<char>(lines), {});
  return delivery;
}

}  // namespace bitclimb
