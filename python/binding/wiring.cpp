// Declaring components, and making problems.

#include <nanobind/stl/string.h>

#include "commands.hpp"
#include "config/document.hpp"
#include "experiment/moved_folder.hpp"
#include "plugins.hpp"
#include "problems.hpp"

namespace bitclimb::python {
namespace {

void add_declaration(Wiring& wiring, Declaration declaration, std::string name,
                     std::string fingerprint) {
  declaration.name = std::move(name);
  declaration.fingerprint = std::move(fingerprint);
  in_core([&] { return &wiring.catalog().declare(std::move(declaration)); });
}

LoadedProblem load_path(Wiring& wiring, nb::handle given, const nb::dict& options) {
  const std::string path = text_of(given);
  const Settings settings = settings_of(options);
  return in_core([&] {
    if (!is_yaml_path(path)) return problem_in_file(path, settings, wiring);
    return problem_in_config(load_movable_config(path, wiring), settings, wiring);
  });
}

}  // namespace

void bind_wiring(nb::module_& module) {
  using Text = const std::string&;
  nb::class_<Wiring>(module, "Wiring")
      .def("__init__", [](Wiring* own, nb::handle data) { new (own) Wiring(text_of(data)); })
      .def("has", [](const Wiring& own, Text name) { return own.catalog().find(name) != nullptr; })
      .def("override_problems",
           [](Wiring& own, const nb::dict& given) { own.override_problems(settings_of(given)); })
      .def("load_plugin",
           [](Wiring& own, nb::handle given) {
             const std::string path = text_of(given);
             in_core([&] { return own.catalog().load(path); });
           })
      .def("declare_class",
           [](Wiring& own, Text name, Text fingerprint, nb::handle description) {
             add_declaration(own, declare_class(description), name, fingerprint);
           })
      .def("declare_objective",
           [](Wiring& own, Text name, Text fingerprint, nb::object calls) {
             add_declaration(own, declare_objective(std::move(calls)), name, fingerprint);
           })
      .def("declare_arrays",
           [](Wiring& own, Text name, Text fingerprint, Text reader, const nb::dict& arrays,
              std::size_t size, nb::handle sense) {
             add_declaration(own, declare_arrays(own, reader, arrays, size, sense_of(sense)), name,
                             fingerprint);
           })
      .def("problem_at", load_path)
      .def("problem_in",
           [](Wiring& own, nb::handle config) {
             const Node root = node_of(config, "the config");
             return in_core([&] { return problem_in_config(with_includes(root), {}, own); });
           })
      .def("make_problem", [](const Wiring& own, nb::handle component) {
        const Node node = node_of(component, "");
        return in_core(
            [&] { return LoadedProblem{"", make<Problem>(own.read(node, Problem::kKind))}; });
      });
}

}  // namespace bitclimb::python
