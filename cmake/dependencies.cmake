find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(yaml-cpp REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(hwy REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(BZip2 REQUIRED)
find_package(EXPAT REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)
# Not every system has a CMake package for these.
foreach(name xxhash zstd utf8proc)
  find_path(${name}_INCLUDE_DIR ${name}.h REQUIRED)
  find_library(${name}_LIBRARY ${name} REQUIRED)
  add_library(bitclimb_${name} UNKNOWN IMPORTED)
  set_target_properties(bitclimb_${name} PROPERTIES
    IMPORTED_LOCATION ${${name}_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
endforeach()
# CaDiCaL comes as a static library, which links into a plugin only if its names stay inside.
find_path(cadical_INCLUDE_DIR cadical.hpp REQUIRED)
find_library(cadical_LIBRARY cadical REQUIRED)
add_library(bitclimb_cadical UNKNOWN IMPORTED)
set_target_properties(bitclimb_cadical PROPERTIES
  IMPORTED_LOCATION ${cadical_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${cadical_INCLUDE_DIR}
  INTERFACE_LINK_OPTIONS "LINKER:--exclude-libs,libcadical.a")
if(BITCLIMB_MPI)
  set(MPI_CXX_SKIP_MPICXX ON)
  find_package(MPI COMPONENTS CXX)
endif()

# The target was renamed in yaml-cpp 0.8.
if(NOT TARGET yaml-cpp::yaml-cpp)
  add_library(yaml-cpp::yaml-cpp ALIAS yaml-cpp)
endif()

# Vector code is built for AVX-512, AVX2, NEON and no vectors at all. Other targets would only
# lengthen the build, and the kernels need vectors whose size is known when compiling.
add_library(bitclimb_vectors INTERFACE)
target_link_libraries(bitclimb_vectors INTERFACE hwy::hwy)
target_compile_definitions(bitclimb_vectors INTERFACE
  "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV)")
