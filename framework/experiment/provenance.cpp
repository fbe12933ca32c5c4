#include "experiment/provenance.hpp"

#include <fmt/format.h>

#include <thread>

#include "base/simd.hpp"
#include "experiment/json.hpp"
#include "os/machine.hpp"

namespace bitclimb {
namespace {

Provenance this_machine() {
  const Machine machine = describe_machine();
  return {.version = BITCLIMB_VERSION,
          .host = machine.host,
          .cpu = machine.cpu,
          .cores = std::thread::hardware_concurrency(),
          .vector_path = vector_path(),
          .system = machine.system,
#ifdef __clang__
          .compiler = fmt::format("Clang {}.{}", __clang_major__, __clang_minor__)
#else
          .compiler = fmt::format("GCC {}.{}", __GNUC__, __GNUC_MINOR__)
#endif
  };
}

}  // namespace

Provenance Provenance::here_and_now() {
  static const Provenance machine = this_machine();
  const std::chrono::year_month_day today(
      std::chrono::floor<std::chrono::days>(std::chrono::system_clock::now()));
  Provenance now = machine;
  now.date = fmt::format("{}-{:02}-{:02}", static_cast<int>(today.year()),
                         static_cast<unsigned>(today.month()), static_cast<unsigned>(today.day()));
  return now;
}

std::string to_json(const Provenance& provenance) {
  if (provenance.date.empty()) return dump(Json{{"version", provenance.version}});
  return dump(Json{{"date", provenance.date},
                   {"version", provenance.version},
                   {"host", provenance.host},
                   {"cpu", provenance.cpu},
                   {"cores", provenance.cores},
                   {"vector_path", provenance.vector_path},
                   {"system", provenance.system},
                   {"compiler", provenance.compiler}});
}

Provenance parse_provenance(const std::string& json) {
  const Json fields = Json::parse(json);
  return {fields.value("date", ""),   fields.at("version"),        fields.value("host", ""),
          fields.value("cpu", ""),    fields.value("cores", 0U),   fields.value("vector_path", ""),
          fields.value("system", ""), fields.value("compiler", "")};
}

}  // namespace bitclimb
