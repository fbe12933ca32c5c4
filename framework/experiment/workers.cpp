#include "experiment/workers.hpp"

#include <csignal>
#include <cstring>

#include "base/errors.hpp"
#include "os/process.hpp"
#include "os/signals.hpp"
#include "run/watchdog.hpp"

namespace bitclimb {
namespace {

/// How soon an interrupt is passed on, if the signal did not end the wait itself.
constexpr int kPollMilliseconds = 50;

/// The life of a child.
void serve(const Experiment& experiment, const Channel& parent) {
  Task task;
  const Watchdog watchdog([&](const Execution& execution) {
    Delivery delivery = Delivery::of(task, experiment.record_of(task, execution));
    if (delivery.ending == Delivery::Ending::failed && is_error_of<Hang>(execution.error)) {
      delivery.ending = Delivery::Ending::hung;
    }
    std::fflush(nullptr);
    parent.send(delivery.pack());
    return 1;
  });
  while (const std::optional<std::string> order = parent.receive()) {
    std::memcpy(&task, order->data(), sizeof task);
    const Delivery delivery = Delivery::of(task, experiment.perform(task));
    std::fflush(nullptr);
    parent.send(delivery.pack());
  }
}

}  // namespace

Workers::Workers(const Experiment& experiment, std::size_t most, int private_descriptor)
    : experiment_(experiment), most_(most), private_descriptor_(private_descriptor) {}

Workers::~Workers() {
  while (!workers_.empty()) dismiss(workers_.begin());
}

Workers::Place Workers::hire() {
  std::list<Worker> hired(1);
  Channel parent;
  Channel::connect(hired.front().channel, parent);
  hired.front().id = start_process([&] {
    for (Worker& other : workers_) other.channel.close();
    hired.front().channel.close();
    Descriptor(private_descriptor_).reset();
    serve(experiment_, parent);
  });
  workers_.splice(workers_.end(), hired);
  return std::prev(workers_.end());
}

int Workers::dismiss(Place worker) {
  worker->channel.shut_down();
  send_signal(worker->id, SIGKILL);
  const int status = wait_for_process(worker->id);
  workers_.erase(worker);
  return status;
}

void Workers::start(const Task& task) {
  auto worker = std::ranges::find_if(workers_, [](const Worker& one) { return !one.task; });
  if (worker == workers_.end()) worker = hire();
  worker->task = task;
  ++busy_;
  // If it has gone, wait() finds that out.
  worker->channel.send({reinterpret_cast<const char*>(&task), sizeof task});
}

Delivery Workers::wait() {
  std::vector<Place> busy;
  std::vector<const Channel*> channels;
  for (auto worker = workers_.begin(); worker != workers_.end(); ++worker) {
    if (worker->task) channels.push_back(&busy.emplace_back(worker)->channel);
  }
  while (true) {
    for (Worker& worker : workers_) {
      if (interrupt_signal() != 0 && !std::exchange(worker.interrupted, true))
        send_signal(worker.id, interrupt_signal());
    }
    if (const auto ready = Channel::wait_for_any(channels, kPollMilliseconds))
      return collect(busy[*ready]);
    // A process that the plugin started may hold the channel open.
    for (const Place& worker : busy) {
      if (has_ended(worker->id)) worker->channel.shut_down();
    }
  }
}

Delivery Workers::collect(Place worker) {
  const Task task = std::exchange(worker->task, std::nullopt).value_or(Task{});
  --busy_;
  const std::optional<std::string> message = worker->channel.receive();
  if (!message) {
    const std::string cause = describe_ending(dismiss(worker));
    if (interrupt_signal() != 0) return {task, Delivery::Ending::interrupted};
    return {task, Delivery::Ending::failed, cause};
  }
  Delivery delivery = Delivery::unpack(*message);
  if (delivery.ending == Delivery::Ending::finished) {
    workers_.splice(workers_.end(), workers_, worker);  // So that each is heard in its turn.
  } else {
    dismiss(worker);  // It is ending, or its memory may be damaged.
  }
  return delivery;
}

}  // namespace bitclimb
