cmake_minimum_required(VERSION 3.22)
project(bitclimb VERSION 0.3.0 LANGUAGES CXX
        DESCRIPTION "A framework and solver for problems over bit strings")

option(BITCLIMB_TESTS "Build the tests and benchmarks (the target `tests`)" OFF)
option(BITCLIMB_MPI "Support --mpi, if MPI is found" ON)
option(BITCLIMB_PYTHON "Build the Python package; needs nanobind" OFF)
option(BITCLIMB_WERROR "Treat warnings as errors" OFF)
option(BITCLIMB_SANITIZE "Build with AddressSanitizer and UBSan" OFF)
option(BITCLIMB_FUZZ "Build the libFuzzer targets; needs Clang" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

# The build tree has the layout of an installation, so both find their plugins in the same way.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
set(CMAKE_INSTALL_RPATH "$ORIGIN;$ORIGIN/../lib")
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

# A fused multiply-add rounds differently, and a seed must give the same run on every CPU.
add_compile_options(-Wall -Wextra -Wshadow -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict)  # GCC 12 warns inside std::string itself (its bug 105329).
endif()
if(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O3)  # A parent project that chose no build type still wants a fast solver.
endif()
if(BITCLIMB_WERROR)
  add_compile_options(-Werror)
endif()
if(BITCLIMB_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()
if(BITCLIMB_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

include(cmake/dependencies.cmake)
include(cmake/bitclimb_add_plugin.cmake)
include(cmake/embed.cmake)
include(cmake/hash_source.cmake)
add_subdirectory(framework)
include(cmake/built_in_plugins.cmake)
include(cmake/packaging.cmake)

if(BITCLIMB_PYTHON)
  add_subdirectory(python)
endif()
if(BITCLIMB_TESTS)
  add_subdirectory(tests EXCLUDE_FROM_ALL)
endif()
