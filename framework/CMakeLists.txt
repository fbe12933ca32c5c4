# Each folder depends only on those named before it here.
function(sources_of result)
  list(TRANSFORM ARGN APPEND /*.cpp)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${ARGN})
  set(${result} ${found} PARENT_SCOPE)
endfunction()

include_directories(.)

# Most of the time of a small file goes to the headers that all of them include.
set(common_headers <bitclimb/plugin.hpp> <algorithm> <chrono> <cmath> <filesystem> <functional> <map>
    <mutex> <set> <thread>)

# bitclimb::sdk is what a plugin links.
set(core_layers base os numbers io problem component run toolkit)
sources_of(sources ${core_layers})
list(TRANSFORM core_layers PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
bitclimb_hash_source(hash bitclimb_core_source core ${CMAKE_CURRENT_SOURCE_DIR}/include ${core_layers})
add_library(bitclimb_core SHARED ${sources} ${hash})
add_library(bitclimb::sdk ALIAS bitclimb_core)
target_compile_features(bitclimb_core PUBLIC cxx_std_20)
target_compile_options(bitclimb_core PRIVATE -fno-semantic-interposition)
target_link_options(bitclimb_core PRIVATE LINKER:-Bsymbolic-functions)
target_include_directories(bitclimb_core PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:include>)
target_link_libraries(bitclimb_core PUBLIC fmt::fmt
  PRIVATE bitclimb_vectors Boost::headers bitclimb_archive bitclimb_utf8proc EXPAT::EXPAT Threads::Threads)
target_precompile_headers(bitclimb_core PRIVATE ${common_headers})
# Most of it is not on a search's path, and is compiled as a few large files.
set_target_properties(bitclimb_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 20)
if(NOT CMAKE_UNITY_BUILD)
  set(hot run/evaluation.cpp run/run_state.cpp run/scanner.cpp run/solution.cpp)
  # GCC would pack each Score into one vector by way of the stack, which stalls.
  set_source_files_properties(${hot} PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -fno-tree-slp-vectorize)
endif()
set_source_files_properties(base/simd.cpp toolkit/field_kernels.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(bitclimb_core PROPERTIES EXPORT_NAME sdk)
if(BITCLIMB_SANITIZE)
  target_link_options(bitclimb_core INTERFACE -fsanitize=address,undefined)
endif()

# No layer above the core is on a search's path, so these are built in the quickest way.
add_compile_options($<$<CONFIG:Release>:$<IF:$<BOOL:${BITCLIMB_SANITIZE}>,-O0,-Os>>)
set(CMAKE_UNITY_BUILD ON)
if(NOT DEFINED CMAKE_UNITY_BUILD_BATCH_SIZE)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 20)  # 0 is quicker from nothing on few cores, and slower after an edit.
endif()

# bitclimb::bitclimb is what a program links.
sources_of(sources loader config solver experiment mpi analysis report tuning authoring)
list(FILTER sources EXCLUDE REGEX "/(mpi_cluster|authoring/templates/.*)\\.cpp$")
add_library(bitclimb_library SHARED ${sources})
add_library(bitclimb::bitclimb ALIAS bitclimb_library)
# In long doubles, Boost.Math throws as it is loaded under Valgrind, which has none.
target_compile_definitions(bitclimb_library PRIVATE
  BOOST_DLL_USE_STD_FS BOOST_MATH_PROMOTE_DOUBLE_POLICY=false BITCLIMB_VERSION="${PROJECT_VERSION}")
target_link_libraries(bitclimb_library PUBLIC bitclimb_core
  PRIVATE Boost::headers yaml-cpp::yaml-cpp nlohmann_json::nlohmann_json bitclimb_xxhash bitclimb_hpdf
          Threads::Threads ${CMAKE_DL_LIBS})
target_precompile_headers(bitclimb_library PRIVATE ${common_headers})
bitclimb_embed(bitclimb_library ${CMAKE_CURRENT_SOURCE_DIR}/authoring/templates)
bitclimb_embed(bitclimb_library ${CMAKE_CURRENT_SOURCE_DIR}/report/page)
set_target_properties(bitclimb_library PROPERTIES OUTPUT_NAME bitclimb EXPORT_NAME bitclimb)

# The Python package has the command line too.
sources_of(sources cli)
list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
add_library(bitclimb_cli STATIC ${sources})
target_compile_definitions(bitclimb_cli PUBLIC BITCLIMB_VERSION="${PROJECT_VERSION}")
target_link_libraries(bitclimb_cli PUBLIC bitclimb_library PRIVATE CLI11::CLI11 Threads::Threads)
set_target_properties(bitclimb_cli PROPERTIES POSITION_INDEPENDENT_CODE ON)

add_executable(bitclimb_program cli/main.cpp)
add_executable(bitclimb::program ALIAS bitclimb_program)
target_link_libraries(bitclimb_program PRIVATE bitclimb_cli)
set_target_properties(bitclimb_program PROPERTIES OUTPUT_NAME bitclimb EXPORT_NAME program)

# MPI is a module that only --mpi opens, so the program starts where MPI is not installed.
if(MPI_CXX_FOUND)
  add_library(bitclimb_mpi MODULE mpi/mpi_cluster.cpp)
  target_link_libraries(bitclimb_mpi PRIVATE MPI::MPI_CXX)
  set_target_properties(bitclimb_mpi PROPERTIES
    PREFIX "" OUTPUT_NAME mpi LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/bitclimb
    INSTALL_RPATH_USE_LINK_PATH ON)
  add_dependencies(bitclimb_program bitclimb_mpi)
  install(TARGETS bitclimb_mpi DESTINATION lib/bitclimb)
endif()
