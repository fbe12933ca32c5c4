#include <array>
#include <bitclimb/format_kinds.hpp>
#include <bitclimb/random.hpp>
#include <cmath>

#include "authoring/contracts.hpp"
#include "base/errors.hpp"
#include "io/file.hpp"

namespace bitclimb {
namespace {

constexpr std::string_view kProse = "This is a letter and\nnot a problem of any kind at all.\n";

/// What a reader may be handed when the user names the wrong format.
constexpr std::array<std::string_view, 9> kBadFiles = {kProse,
                                                       "#\n",
                                                       "0\n",
                                                       "3\n",
                                                       "-1 -1\n-1 -1 -1\n",
                                                       "2 1\n7 9 1\n",
                                                       "1,\n,\n",
                                                       "x 3 y\n\"\n",
                                                       "99999999999 99999999999\n"};

bool is_sure_of(const Format& format, const File& file) {
  try {
    const auto* const binary = dynamic_cast<const BinaryFormat*>(&format);
    return binary != nullptr ? binary->recognise_bytes(file.bytes)
                             : format.recognise({file.name, file.bytes}) == Format::Match::sure;
  } catch (const InputError&) {
    return false;
  }
}

/// Null when it refuses the file.
std::unique_ptr<Problem> try_reading(const Format& format, const File& file,
                                     std::optional<Sense> sense) {
  std::unique_ptr<Problem> problem;
  try {
    const auto* const binary = dynamic_cast<const BinaryFormat*>(&format);
    problem = binary != nullptr ? binary->read_bytes(file.bytes, {.sense = sense})
                                : format.read({file.name, file.bytes}, {.sense = sense});
  } catch (const InputError&) {
    return nullptr;
  } catch (...) {
    throw Breach("read() must refuse a bad file with an InputError, but it threw: {}",
                 message_of(std::current_exception()));
  }
  if (!problem) throw Breach("read() gave no problem, and no error");
  return problem;
}

/// Some formats need to be told the sense, and others do not let it be changed.
std::unique_ptr<Problem> try_reading(const Format& format, const File& file) {
  std::unique_ptr<Problem> problem = try_reading(format, file, std::nullopt);
  return problem ? std::move(problem) : try_reading(format, file, Sense::min);
}

/// It may read the file or refuse it, but not crash, nor make a problem that does.
void survive(const Format& format, const File& file) {
  // Past this, a header made it large, and evaluating it would show nothing more.
  constexpr std::size_t kLargestEvaluated = 1 << 20;
  is_sure_of(format, file);
  const std::unique_ptr<Problem> problem = try_reading(format, file);
  if (!problem || problem->size() > kLargestEvaluated) return;
  const double value = problem->value(Random(1).bits(problem->size()));
  if (!std::isfinite(value)) throw Breach("it read a problem that gives the value {}", value);
}

void damage(const Format& format, const File& sample, const Announce& announce) {
  constexpr std::size_t kPlaces = 40;
  const std::string& content = sample.bytes;
  for (std::size_t at = 1; at < content.size(); at += 1 + content.size() / kPlaces) {
    announce(fmt::format("on {} cut short after {} bytes", sample.name, at));
    survive(format, {sample.name, content.substr(0, at)});
    announce(fmt::format("on {} with -99999 put in after {} bytes", sample.name, at));
    survive(format, {sample.name, std::string(content).insert(at, " -99999")});
    announce(fmt::format("on {} with 99999 put in after {} bytes", sample.name, at));
    survive(format, {sample.name, std::string(content).insert(at, "99999")});
  }
}

}  // namespace

std::size_t check_format(const Spec& spec, const Catalog& catalog,
                         const std::vector<std::string>& samples, const Announce& announce) {
  const std::unique_ptr<Format> format = make<Format>(spec);
  const Declaration* const type = catalog.find(format->problem(), Problem::kKind);
  if (type == nullptr || type->make) {
    throw Breach("problem() is {}, which no add_file_problem() declares", quote(format->problem()));
  }
  for (const std::string_view content : kBadFiles) {
    announce("on the file " + quote(content));
    const File file{"file", std::string(content)};
    if (content == kProse && is_sure_of(*format, file)) {
      throw Breach("recognise() is sure of it, and so would take other formats' files");
    }
    survive(*format, file);
  }

  std::size_t read = 0;
  for (const std::string& path : samples) {
    announce("on " + path);
    const File sample = load_file(path);
    if (!try_reading(*format, sample)) continue;
    ++read;
    check_problem([&] { return try_reading(*format, sample); });
    damage(*format, sample, announce);
  }
  return read;
}

}  // namespace bitclimb
