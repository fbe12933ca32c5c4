#include "os/machine.hpp"

#include <unistd.h>

#include "os/files.hpp"
#include "support/test.hpp"

namespace bitclimb::testing {
namespace {

std::optional<double> quota_with(const std::map<std::string, std::string>& files) {
  const auto root = std::filesystem::temp_directory_path() / fmt::format("cgroups-{}", getpid());
  for (const auto& file : files) write_file(root / file.first, file.second);
  const std::optional<double> quota = cpu_quota(root);
  std::filesystem::remove_all(root);
  return quota;
}

}  // namespace

TEST_CASE("The CPU quota is the tightest of the control groups around the process") {
  const std::string own = "proc/self/cgroup";
  CHECK(quota_with({{own, "0::/\n"}, {"sys/fs/cgroup/cpu.max", "max 100000\n"}}) == std::nullopt);
  CHECK(quota_with({{own, "0::/\n"}, {"sys/fs/cgroup/cpu.max", "150000 100000\n"}}) == 1.5);
  CHECK(quota_with({{own, "0::/jobs/mine\n"},
                    {"sys/fs/cgroup/jobs/cpu.max", "200000 100000\n"},
                    {"sys/fs/cgroup/jobs/mine/cpu.max", "800000 100000\n"}}) == 2.0);
  // Version 1, in a container that sees its own group at the top.
  CHECK(quota_with({{own, "5:cpuset:/other\n4:cpu,cpuacct:/docker/abc\n"},
                    {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "300000\n"},
                    {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"}}) == 3.0);
  CHECK(quota_with({{own, "4:cpu:/\n"},
                    {"sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n"},
                    {"sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n"}}) == std::nullopt);
}

}  // namespace bitclimb::testing
