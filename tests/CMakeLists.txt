# `cmake --build build --target tests` builds all that is here, and `./dev test` runs it.
find_package(Catch2 REQUIRED)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
set(blga ${PROJECT_SOURCE_DIR}/plugins/blga)
include_directories(. ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/framework)
add_custom_target(tests)
# No test runs these, so the sanitizers would have nothing to see.
add_custom_target(compiled_only)
if(NOT BITCLIMB_SANITIZE)
  add_dependencies(tests compiled_only)
endif()

# Benchmarks.
add_library(plain_blga OBJECT support/plain_blga.cpp)
target_link_libraries(plain_blga PUBLIC bitclimb::bitclimb)
target_compile_options(plain_blga PRIVATE -march=native)
file(GLOB sources CONFIGURE_DEPENDS benchmarks/*.cpp)
add_executable(benchmark ${sources})
target_link_libraries(benchmark PRIVATE plain_blga)
set_source_files_properties(benchmarks/neighbours.cpp PROPERTIES COMPILE_OPTIONS -march=native)
add_dependencies(compiled_only benchmark)

add_executable(library_example ${PROJECT_SOURCE_DIR}/examples/library/main.cpp)
target_link_libraries(library_example PRIVATE bitclimb::bitclimb)
add_dependencies(tests library_example)

# Plugins that are faulty on purpose, or spy on a driver.
file(GLOB sources CONFIGURE_DEPENDS faulty_plugins/*.cpp support/spies.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  bitclimb_add_plugin(${name} ${source})
  target_compile_options(${name} PRIVATE -O0)
  add_dependencies(tests ${name})
endforeach()

# The templates of `bitclimb new` and the example of an annealer, so that they cannot rot.
file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/framework/authoring/templates/*/*.cpp)
add_library(templates OBJECT ${sources} ${PROJECT_SOURCE_DIR}/examples/annealer/edge_annealing.cpp)
target_link_libraries(templates PRIVATE bitclimb::sdk)
target_compile_options(templates PRIVATE -O0)
set_target_properties(templates PROPERTIES UNITY_BUILD OFF)
add_dependencies(compiled_only templates)

# Unit tests. The parts of BLGA and of the solvers are linked in, so that each can be tested alone.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
set(solvers ${PROJECT_SOURCE_DIR}/metaheuristics/solvers)
set(parts basis branching integer_program simplex tree)
list(TRANSFORM parts REPLACE ".+" "${solvers}/mip/relaxation_search/\\0.cpp")
list(APPEND parts ${solvers}/mip/row_weighting/scores.cpp ${solvers}/maxsat/sat/oracle.cpp
     ${blga}/crossover.cpp ${blga}/population.cpp ${blga}/linkage.cpp ${blga}/kernels.cpp)
add_executable(unit_tests ${sources} support/main.cpp ${parts} $<TARGET_OBJECTS:bitclimb_plugin_quadratic_annealing>)
set_target_properties(unit_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 20)
target_include_directories(unit_tests PRIVATE ${blga})
target_compile_options(unit_tests PRIVATE -O0)
target_compile_definitions(unit_tests PRIVATE BITCLIMB_SPIES="$<TARGET_FILE:spies>")
target_precompile_headers(unit_tests PRIVATE support/test.hpp)
set_source_files_properties(support/main.cpp ${parts} PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
target_link_libraries(unit_tests PRIVATE plain_blga bitclimb_vectors bitclimb_cadical Boost::headers Catch2::Catch2)
add_dependencies(tests unit_tests)

# Compiled in every build, so that it cannot rot.
add_library(fuzz_target OBJECT fuzz/readers.cpp)
target_link_libraries(fuzz_target PUBLIC bitclimb::bitclimb)
target_compile_definitions(fuzz_target PRIVATE BITCLIMB_VERSION="${PROJECT_VERSION}")
add_dependencies(compiled_only fuzz_target)
if(BITCLIMB_FUZZ)
  add_executable(fuzz_readers)
  target_link_libraries(fuzz_readers PRIVATE fuzz_target)
  target_link_options(fuzz_readers PRIVATE -fsanitize=fuzzer)
endif()
