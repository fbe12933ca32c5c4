// Makes a component from its Spec, behind the guard of its kind.

#include "run/guard.hpp"

namespace bitclimb {

std::unique_ptr<Component> construct(const Spec& spec, const Problem* problem) {
  const Declaration& declaration = *spec.declaration;
  const Parameters parameters(spec, problem);
  const std::string label = label_of(declaration.kind, declaration.name);
  const detail::Busy busy(label);
  try {
    std::unique_ptr<Component> made =
        declaration.make ? declaration.make(parameters)
                         : spec.resolver->read_problem(parameters, declaration.name);
    if (!made) throw std::logic_error("its factory made nothing");
    detail::name_component(*made, declaration.name);
    if (declaration.built_in && declaration.make) detail::mark_built_in(*made);
    return made;
  } catch (const PlacedError&) {
    throw;
  } catch (const InputError& error) {
    if (!declaration.make) throw;  // It names the file and line itself.
    parameters.reject("", error.what());
  } catch (...) {
    rethrow_from(declaration.kind, declaration.name);
  }
}

std::unique_ptr<Component> Parameters::make_as(std::string_view kind) const {
  std::unique_ptr<Component> made = construct(*spec_, problem_);
  made = detail::guard_operator(detail::guard_search(std::move(made), kind, *spec_, *this), *spec_);
  detail::name_component(*made, spec_->declaration->name);
  return made;
}

}  // namespace bitclimb
