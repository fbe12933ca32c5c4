// Built as a module of its own, which only `run --mpi` opens.

#include <mpi.h>

#include "experiment/cluster.hpp"

namespace bitclimb {
namespace {

class MpiCluster final : public Cluster {
 public:
  MpiCluster() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }
  ~MpiCluster() override { MPI_Finalize(); }

  int rank() const override { return rank_; }
  int size() const override { return size_; }

  void send(int receiver, const std::string& text) override {
    MPI_Send(text.data(), static_cast<int>(text.size()), MPI_CHAR, receiver, 0, MPI_COMM_WORLD);
  }

  std::optional<Message> receive() override {
    int arrived = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &status);
    if (arrived == 0) return std::nullopt;
    int length = 0;
    MPI_Get_count(&status, MPI_CHAR, &length);
    Message message{status.MPI_SOURCE, std::string(length, '\0')};
    MPI_Recv(message.text.data(), length, MPI_CHAR, message.sender, 0, MPI_COMM_WORLD, &status);
    return message;
  }

 private:
  int rank_ = 0;
  int size_ = 1;
};

std::unique_ptr<Cluster> join() { return std::make_unique<MpiCluster>(); }

}  // namespace
}  // namespace bitclimb

extern "C" const bitclimb::ClusterModule bitclimb_cluster = {bitclimb::join};
