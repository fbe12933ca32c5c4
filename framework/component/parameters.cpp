#include <algorithm>
#include <bitclimb/parameters.hpp>

#include "base/errors.hpp"
#include "component/spec.hpp"

namespace bitclimb {
namespace {

const Spec::Entry* find_entry(const Spec& spec, std::string_view name) {
  if (std::none_of(spec.parameters->begin(), spec.parameters->end(),
                   [&](const Parameter& parameter) { return parameter.name == name; })) {
    throw std::logic_error(
        fmt::format("it asked for the parameter '{}', which it did not declare", name));
  }
  const auto found = spec.values.find(name);
  return found == spec.values.end() ? nullptr : &found->second;
}

template <class T>
const T& value_of(const Spec& spec, std::string_view name) {
  const Spec::Entry* const entry = find_entry(spec, name);
  if (entry == nullptr) {
    throw std::logic_error(fmt::format("the parameter '{}' has no value: ask has() first", name));
  }
  const T* const value = std::get_if<T>(&entry->value);
  if (value == nullptr) {
    throw std::logic_error(fmt::format("the parameter '{}' was declared with another type", name));
  }
  return *value;
}

}  // namespace

bool Parameters::has(std::string_view name) const { return find_entry(*spec_, name) != nullptr; }

bool Parameters::get_boolean(std::string_view name) const { return value_of<bool>(*spec_, name); }

std::int64_t Parameters::get_integer(std::string_view name) const {
  return value_of<std::int64_t>(*spec_, name);
}

double Parameters::get_real(std::string_view name) const {
  const Spec::Entry* const entry = find_entry(*spec_, name);
  if (entry != nullptr && std::holds_alternative<std::int64_t>(entry->value)) {
    return static_cast<double>(get_integer(name));
  }
  return value_of<double>(*spec_, name);
}

const std::string& Parameters::get_text(std::string_view name) const {
  return value_of<std::string>(*spec_, name);
}

const std::vector<std::string>& Parameters::get_texts(std::string_view name) const {
  return value_of<std::vector<std::string>>(*spec_, name);
}

std::vector<Parameters> Parameters::items(std::string_view name) const {
  std::vector<Parameters> list;
  for (const Spec& item : value_of<std::vector<Spec>>(*spec_, name))
    list.emplace_back(item, problem_);
  return list;
}

Budget Parameters::budget() const { return spec_->budget; }

const Problem& Parameters::problem() const {
  if (problem_ == nullptr) throw std::logic_error("only a search is made for a problem");
  return *problem_;
}

void Parameters::reject(std::string_view name, const std::string& reason) const {
  const std::string owner = spec_->declaration == nullptr ? "" : spec_->declaration->name + ": ";
  const auto found = spec_->values.find(name);
  if (found == spec_->values.end()) throw PlacedError(spec_->place, owner + reason);
  throw PlacedError(found->second.place, fmt::format("{}{}: {}", owner, name, reason));
}

}  // namespace bitclimb
