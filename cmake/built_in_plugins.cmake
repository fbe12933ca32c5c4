# Each source file, and each folder of them, becomes one plugin. There is no list to edit.
add_custom_target(bitclimb_plugins)
add_dependencies(bitclimb_program bitclimb_plugins)

file(GLOB entries CONFIGURE_DEPENDS LIST_DIRECTORIES true plugins/* problems/*
     metaheuristics/drivers/* metaheuristics/operators/* metaheuristics/solvers/* metaheuristics/auto)
foreach(entry IN LISTS entries)
  if(IS_DIRECTORY ${entry})
    file(GLOB sources CONFIGURE_DEPENDS ${entry}/*.cpp)
  elseif(entry MATCHES "\\.cpp$")
    set(sources ${entry})
  else()
    continue()
  endif()
  cmake_path(GET entry STEM name)
  set(target bitclimb_plugin_${name})
  bitclimb_add_plugin(${target} ${sources})
  if(IS_DIRECTORY ${entry})
    target_include_directories(${target} PRIVATE ${entry})  # Highway includes a kernel by name.
  endif()
  target_link_libraries(${target} PRIVATE bitclimb_vectors nlohmann_json::nlohmann_json)
  set_target_properties(${target} PROPERTIES
    OUTPUT_NAME ${name}
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/bitclimb/plugins
    INSTALL_RPATH "$ORIGIN/../..")
  add_dependencies(bitclimb_plugins ${target})
  install(TARGETS ${target} DESTINATION lib/bitclimb/plugins)
endforeach()

# The plugins need the core, and a program that links the library needs the plugins.
add_dependencies(bitclimb_library bitclimb_plugins)
