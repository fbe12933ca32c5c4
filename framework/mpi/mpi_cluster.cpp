// Built as a module of its own, which only `--mpi` opens.

#include <mpi.h>

#include <list>
#include <utility>

#include "mpi/cluster.hpp"

namespace bitclimb {
namespace {

class MpiCluster final : public Cluster {
 public:
  MpiCluster() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }
  ~MpiCluster() override {
    if (has_deserted_) return;
    while (!leaving_.empty()) forget_those_sent();
    MPI_Finalize();
  }

  int rank() const override { return rank_; }
  int size() const override { return size_; }

  void send(int receiver, const std::string& text) override {
    Leaving& own = leaving_.emplace_back(Leaving{text});
    MPI_Isend(own.text.data(), static_cast<int>(text.size()), MPI_CHAR, receiver, 0, MPI_COMM_WORLD,
              &own.request);
  }

  std::optional<Message> receive() override {
    forget_those_sent();
    int is_done = 0;
    if (!arriving_) {
      MPI_Status status;
      MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &is_done, &status);
      if (is_done == 0) return std::nullopt;
      int length = 0;
      MPI_Get_count(&status, MPI_CHAR, &length);
      arriving_ = {status.MPI_SOURCE, std::string(length, '\0')};
      MPI_Irecv(arriving_->text.data(), length, MPI_CHAR, status.MPI_SOURCE, 0, MPI_COMM_WORLD,
                &arrival_);
    }
    MPI_Test(&arrival_, &is_done, MPI_STATUS_IGNORE);
    return is_done != 0 ? std::exchange(arriving_, std::nullopt) : std::nullopt;
  }

  void desert() override { has_deserted_ = true; }

 private:
  struct Leaving {
    std::string text;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void forget_those_sent() {
    leaving_.remove_if([](Leaving& message) {
      int is_sent = 0;
      MPI_Test(&message.request, &is_sent, MPI_STATUS_IGNORE);
      return is_sent != 0;
    });
  }

  std::list<Leaving> leaving_;
  /// Its sender may die before all of it is here.
  std::optional<Message> arriving_;
  MPI_Request arrival_ = MPI_REQUEST_NULL;
  bool has_deserted_ = false;
  int rank_ = 0;
  int size_ = 1;
};

std::unique_ptr<Cluster> join() { return std::make_unique<MpiCluster>(); }

}  // namespace
}  // namespace bitclimb

extern "C" const bitclimb::ClusterModule bitclimb_cluster = {bitclimb::join};
