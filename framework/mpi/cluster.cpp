#include "mpi/cluster.hpp"

#include "loader/library.hpp"

namespace bitclimb {

std::unique_ptr<Cluster> join_cluster() {
  const std::filesystem::path module = library_folder() / "bitclimb" / "mpi.so";
  if (!std::filesystem::exists(module)) {
    throw InputError(
        "--mpi: this bitclimb was built without MPI; install libopenmpi-dev and build it again, "
        "or use `run --shard`");
  }
  const void* const exported = open_library(module, "bitclimb_cluster", Symbols::global);
  return static_cast<const ClusterModule*>(exported)->join();
}

}  // namespace bitclimb
