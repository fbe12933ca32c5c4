#include "authoring/reference.hpp"
#include "base/errors.hpp"
#include "cli/common.hpp"

namespace bitclimb::cli {
namespace {

int describe(const Arguments& arguments) {
  Wiring wiring;
  load_plugins(arguments, wiring);
  const std::string name = arguments.text("NAME");
  const Declaration* const component = wiring.catalog().find(name);
  if (component == nullptr) {
    throw InputError("unknown type {}; {}", quote(name),
                     suggest(name, names_of(wiring.catalog().of_kind())));
  }
  print(reference_text(*component));
  const Declaration* const other = wiring.catalog().find(name, {}, Catalog::Prefer::built_in);
  if (other != component && !other->hidden) print('\n' + reference_text(*other));
  return 0;
}

}  // namespace

Command describe_command() {
  return {"describe",
          "Explains a component and its parameters.",
          {{"NAME", "", "A name that `list` shows.", Option::Count::required, {}, {""}}},
          describe};
}

}  // namespace bitclimb::cli
