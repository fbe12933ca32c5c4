#include "mpi/ranks.hpp"

#include <sstream>
#include <thread>

#include "experiment/workers.hpp"

namespace bitclimb {
namespace {

/// Equal on two ranks when they would give the same results.
std::string digest_of(const Manifest& manifest) {
  std::string all = manifest.version;
  const auto add = [&](const Manifest::Entry& entry) {
    all += entry.definition_text();
    for (const auto& code : entry.code) all += code.second.hash;
  };
  add(manifest.settings);
  for (const Manifest::Entry& entry : manifest.problems) add(entry);
  for (const Manifest::Entry& entry : manifest.algorithms) add(entry);
  return hash_of_text(all);
}

}  // namespace

Ranks::Ranks() : cluster_(join_cluster()) {}

Ranks::~Ranks() {
  for (int rank = 1; leads() && rank < cluster_->size(); ++rank) cluster_->send(rank, "");
}

// MPI's own waits spin, which would take a core from the searches.
Cluster::Message Ranks::wait() {
  for (auto pause = std::chrono::microseconds(20);;
       pause = std::min(pause * 2, std::chrono::microseconds(2000))) {
    if (std::optional<Cluster::Message> message = cluster_->receive()) return std::move(*message);
    std::this_thread::sleep_for(pause);
  }
}

void Ranks::lead(const Experiment& experiment, Scheduler& scheduler, std::size_t jobs) {
  const std::string digest = digest_of(experiment.manifest());
  int busy = 0;
  const auto employ = [&](int rank) {
    const std::optional<Task> task = scheduler.next();
    if (!task) return;
    cluster_->send(rank,
                   fmt::format("{} {} {} {}", digest, task->problem, task->algorithm, task->run));
    ++busy;
  };
  for (int rank = 1; rank < cluster_->size(); ++rank) employ(rank);
  const std::jthread own_work([&] { scheduler.work(jobs); });
  for (; busy > 0; --busy) {
    const Cluster::Message message = wait();
    scheduler.finish(Delivery::unpack(message.text));
    employ(message.sender);
  }
}

void Ranks::follow(const std::function<Experiment()>& load) {
  std::optional<Experiment> experiment;
  std::optional<Workers> worker;
  std::string own_digest;
  for (std::string order = wait().text; !order.empty(); order = wait().text) {
    std::string digest;
    Task task;
    std::istringstream(order) >> digest >> task.problem >> task.algorithm >> task.run;
    Delivery delivery{task, Delivery::Ending::unfit};
    try {
      if (!experiment) own_digest = digest_of(experiment.emplace(load()).manifest());
      if (own_digest != digest)
        throw InputError("its config, data or program differs from rank 0's");
      if (experiment->can_fork()) {
        (worker ? *worker : worker.emplace(*experiment, 1)).start(task);
        delivery = worker->wait();
      } else {
        delivery = Delivery::of(task, experiment->perform(task));
      }
    } catch (const std::exception& error) {
      delivery.error = fmt::format("rank {}: {}", cluster_->rank(), error.what());
    }
    cluster_->send(0, delivery.pack());
  }
}

}  // namespace bitclimb
