# Whatever is missing is named at once, by its Debian package.
set(missing "")
macro(need_package debian name)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    list(APPEND missing ${debian})
  endif()
endmacro()
# For one that has no CMake package on some systems.
macro(need_library debian name header)
  find_path(${name}_INCLUDE_DIR ${header})
  find_library(${name}_LIBRARY ${name})
  if(NOT ${name}_INCLUDE_DIR OR NOT ${name}_LIBRARY)
    list(APPEND missing ${debian})
  endif()
  add_library(bitclimb_${name} UNKNOWN IMPORTED)
  set_target_properties(bitclimb_${name} PROPERTIES
    IMPORTED_LOCATION ${${name}_LIBRARY} INTERFACE_INCLUDE_DIRECTORIES ${${name}_INCLUDE_DIR})
endmacro()

find_package(Threads REQUIRED)
need_package(libfmt-dev fmt)
need_package(libyaml-cpp-dev yaml-cpp)
need_package(libcli11-dev CLI11)
need_package(nlohmann-json3-dev nlohmann_json)
need_package(libhwy-dev hwy)
need_package(zlib1g-dev ZLIB)
need_package(liblzma-dev LibLZMA)
need_package(libbz2-dev BZip2)
need_package(libexpat1-dev EXPAT)
need_package(libboost-dev Boost 1.74 CONFIG)
need_library(libxxhash-dev xxhash xxhash.h)
need_library(libzstd-dev zstd zstd.h)
# The static library is preferred: the shared one loads libxml2 and ICU, 35 MB that no filter uses.
find_library(archive_LIBRARY NAMES libarchive.a archive)
need_library(libarchive-dev archive archive.h)
need_library(libutf8proc-dev utf8proc utf8proc.h)
need_library(libhpdf-dev hpdf hpdf.h)
need_library(libcadical-dev cadical cadical.hpp)
if(BITCLIMB_PYTHON)
  need_package(python3-dev Python 3.10 COMPONENTS Interpreter Development.Module
               OPTIONAL_COMPONENTS Development.SABIModule)
endif()
if(missing)
  list(JOIN missing " " missing)
  message(FATAL_ERROR "Some libraries are missing. On Debian or Ubuntu, this installs them:\n"
                      "  sudo apt-get install ${missing}\n")
endif()

# CaDiCaL comes as a static library, which links into a plugin only if its names stay inside.
set_target_properties(bitclimb_cadical PROPERTIES
  INTERFACE_LINK_OPTIONS "LINKER:--exclude-libs,libcadical.a")
set_target_properties(bitclimb_archive PROPERTIES
  INTERFACE_LINK_OPTIONS "LINKER:--exclude-libs,libarchive.a"
  INTERFACE_LINK_LIBRARIES "ZLIB::ZLIB;BZip2::BZip2;LibLZMA::LibLZMA;bitclimb_zstd")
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
