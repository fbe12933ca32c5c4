#include "config/problem_file.hpp"

#include <algorithm>

#include "core/errors.hpp"

namespace bitclimb {
namespace {

Format::Match match(const Format& format, const Text& text) {
  try {
    return format.recognise(text);
  } catch (const InputError&) {
    return Format::Match::no;
  } catch (...) {
    rethrow_from(Format::kKind, format.type());
  }
}

std::vector<std::string> names_of(const std::vector<const Format*>& formats) {
  std::vector<std::string> names;
  names.reserve(formats.size());
  for (const Format* format : formats) names.push_back(format->type());
  return names;
}

const Format& find_named(const std::vector<const Format*>& formats, const Text& text,
                         const FileRequest& request) {
  for (const Format* format : formats) {
    if (format->type() == request.format) return *format;
  }
  text.fail(0, fmt::format("unknown format {}{}; {}", quote(request.format),
                           request.type.empty() ? "" : " for " + request.type,
                           suggest(request.format, names_of(formats))));
}

const Format& recognise(const std::vector<const Format*>& formats, const Text& text,
                        const FileRequest& request, const Catalog& catalog) {
  std::vector<const Format*> sure;
  std::vector<const Format*> possible;
  for (const Format* format : formats) {
    const Format::Match found = match(*format, text);
    if (found == Format::Match::sure) sure.push_back(format);
    if (found != Format::Match::no) possible.push_back(format);
  }
  // A plugin's format must go on working when a later release learns to read the same files.
  const auto is_built_in = [&](const Format* format) {
    return catalog.find(format->type(), Format::kKind)->built_in;
  };
  if (!std::ranges::all_of(sure, is_built_in)) std::erase_if(sure, is_built_in);
  const bool type_is_known = !request.type.empty();
  if (sure.size() == 1) return *sure.front();
  if (type_is_known && possible.size() == 1) return *possible.front();
  if (type_is_known && formats.size() == 1) return *formats.front();
  const std::string_view option = type_is_known ? "`format` (--format)" : "--format";
  if (possible.empty()) {
    WordReader words(text);
    words.next_line();
    words.fail(fmt::format("no format starts this way, with {}. Give {}, one of {}",
                           quote(words.peek()), option, join(names_of(formats))));
  }
  std::string choices;
  for (const Format* format : possible) {
    choices += fmt::format("\n  {} ({}): {}", format->type(), format->problem(),
                           catalog.find(format->type(), Format::kKind)->summary);
  }
  text.fail(0, fmt::format("its format cannot be told from its content. If it is one of these, "
                           "say so with {}:{}",
                           option, choices));
}

}  // namespace

ProblemFile read_problem_file(const Wiring& wiring, const Text& text, const FileRequest& request) {
  if (text.content().find_first_not_of(" \t\n") == std::string_view::npos) {
    text.fail(0, "the file is empty");
  }
  const std::vector<std::unique_ptr<Format>> made = wiring.make_formats();
  std::vector<const Format*> formats;
  for (const auto& format : made) {
    if (request.type.empty() || format->problem() == request.type) formats.push_back(format.get());
  }
  const bool named = !request.format.empty();
  const Format& format = named ? find_named(formats, text, request)
                               : recognise(formats, text, request, wiring.catalog());
  if (request.index > 1 && !format.holds_many()) {
    text.fail(0, fmt::format("there is no instance {}: a {} file holds one", request.index,
                             format.type()));
  }

  std::unique_ptr<Problem> problem;
  try {
    problem = format.read(text, {request.index, request.sense, !named && request.type.empty()});
    if (!problem) throw std::logic_error("it read no problem");
    if (request.sense && request.sense != problem->sense()) {
      throw InputError("the format {} does not let its sense be changed", format.type());
    }
  } catch (const InputError& error) {
    const std::string_view cause = error.what();
    const bool needs_hint = !named && cause.find("--format") == std::string_view::npos;
    throw InputError("{}{}{}", cause.starts_with(text.name()) ? "" : text.name() + ": ", cause,
                     needs_hint ? fmt::format(" (read as {})", format.type()) : "");
  } catch (...) {
    rethrow_from(Format::kKind, format.type());
  }
  detail::name_component(*problem, std::string(format.problem()));
  std::string description = fmt::format(
      "{}: {} in {} format{}, {} bits, {}", text.name(), format.problem(), format.type(),
      format.holds_many() ? fmt::format(", instance {}", request.index) : "", problem->size(),
      problem->sense() == Sense::max ? "maximise" : "minimise");
  return {std::move(problem), std::move(description)};
}

}  // namespace bitclimb
