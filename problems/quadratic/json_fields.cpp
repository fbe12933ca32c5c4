#include "json_fields.hpp"

#include <fmt/format.h>

#include <bitclimb/error.hpp>
#include <nlohmann/json.hpp>
#include <set>

namespace bitclimb::quadratic {
namespace {

using Json = nlohmann::json;
using Take = std::function<void(const std::string&, const JsonValue&)>;

class FieldReader final : public Json::json_sax_t {
 public:
  explicit FieldReader(const Take& take) : take_(take) {}

  bool null() override { return add("None"); }
  bool boolean(bool value) override { return add(value ? "True" : "False"); }
  bool number_integer(std::int64_t value) override { return add(fmt::format_int(value).c_str()); }
  bool number_unsigned(std::uint64_t value) override { return add(fmt::format_int(value).c_str()); }
  bool number_float(double /*value*/, const std::string& written) override { return add(written); }
  bool string(std::string& value) override { return add(value, true); }
  bool binary(Json::binary_t& /*value*/) override { return true; }

  bool start_object(std::size_t /*size*/) override {
    if (objects_ == 1 && lists_ > 0) throw InputError("{} holds an object", quote(key_));
    return deepen(objects_);
  }
  bool end_object() override {
    --objects_;
    return true;
  }
  bool key(std::string& name) override {
    if (objects_ > 1) return true;
    if (!keys_.insert(name).second) throw InputError("it has {} twice", quote(name));
    key_ = name;
    return true;
  }

  bool start_array(std::size_t /*size*/) override {
    if (objects_ == 0) throw InputError("expected a JSON object");
    if (objects_ == 1 && lists_ > 0) append("(");
    return deepen(lists_);
  }
  bool end_array() override {
    if (--lists_ == 0 || objects_ > 1) return true;
    tuple_ += ')';
    if (lists_ == 1) take_(key_, {std::exchange(tuple_, ""), false, true});
    return true;
  }

  bool parse_error(std::size_t /*place*/, const std::string& /*token*/,
                   const Json::exception& error) override {
    constexpr std::size_t kLongestCause = 200;
    const std::string_view cause = error.what();
    throw InputError("the JSON is damaged or cut short: {}",
                     cause.substr(cause.find(' ') + 1, kLongestCause));
  }

 private:
  bool deepen(int& depth) const {
    constexpr int kMostDepth = 100;
    if (objects_ + lists_ == kMostDepth)
      throw InputError("it is nested past the limit of {}", kMostDepth);
    ++depth;
    return true;
  }

  void append(std::string_view part) {
    if (!tuple_.empty() && !tuple_.ends_with('(')) tuple_ += ", ";
    tuple_ += part;
  }

  bool add(std::string_view text, bool is_string = false) {
    if (objects_ == 0) throw InputError("expected a JSON object");
    if (objects_ > 1) return true;
    if (lists_ > 1) {
      append(is_string ? fmt::format("'{}'", text) : std::string(text));
    } else {
      take_(key_, {text, is_string, lists_ == 1});
    }
    return true;
  }

  const Take& take_;
  std::set<std::string> keys_;
  std::string key_;
  std::string tuple_;
  int objects_ = 0;
  int lists_ = 0;
};

}  // namespace

void read_fields(std::string_view json, const Take& take) {
  FieldReader reader(take);
  Json::sax_parse(json, &reader);
}

}  // namespace bitclimb::quadratic
