#include <unistd.h>

#include <fstream>

#include "benchmarks/benchmarks.hpp"

namespace bitclimb::testing {
namespace {

std::string write_graph(std::size_t edges) {
  std::string path =
      std::filesystem::temp_directory_path() / fmt::format("bitclimb-{}-{}.txt", getpid(), edges);
  const std::size_t size = edges / 5;
  Random random(1);
  std::ofstream file(path);
  file << size << ' ' << edges << '\n';
  for (std::size_t k = 0; k < edges; ++k) {
    // Each vertex has an edge in each of five bands of the others, so that none is repeated.
    const std::size_t other = k / 5 + 1 + (k % 5) * (size / 11) + random.below(size / 11);
    file << k / 5 + 1 << ' ' << other % size + 1 << ' ' << 1 + random.below(100) << '\n';
  }
  return path;
}

using Adjacency = std::vector<std::vector<std::pair<Index, double>>>;

/// With `link`, the usual loader; without it, only its parsing. Returns the sum of the weights.
double read_by_stream(const std::string& path, bool link) {
  std::ifstream file(path);
  std::size_t size = 0;
  std::size_t edges = 0;
  file >> size >> edges;
  Adjacency graph(link ? size : 0);
  Index from = 0;
  Index to = 0;
  double total = 0;
  double weight = 0;
  while (file >> from >> to >> weight) {
    total += weight;
    if (!link) continue;
    graph[from - 1].emplace_back(to - 1, weight);
    graph[to - 1].emplace_back(from - 1, weight);
  }
  return total;
}

}  // namespace

void benchmark_loading() {
  for (const std::size_t edges : {500'000, 5'000'000}) {
    const std::string path = write_graph(edges);
    for (const bool link : {true, false}) {
      const Timing timing = time_pairs(
          5, [&](auto) { problem_of(fmt::format("{{type: maxcut, file: '{}'}}", path)); },
          [&](auto) { read_by_stream(path, link); });
      fmt::print("loading {} edges: {:.3f} s, `ifstream >>` {} {:.3f} s: {:.1f} times faster\n",
                 edges, timing.ours, link ? "into adjacency lists" : "storing nothing",
                 timing.baseline, timing.speed_up);
    }
    std::filesystem::remove(path);
  }
}

}  // namespace bitclimb::testing
