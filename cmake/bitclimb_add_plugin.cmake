# bitclimb_add_plugin(NAME SOURCE...) builds the plugin NAME.so.
function(bitclimb_add_plugin name)
  add_library(${name} MODULE ${ARGN})
  target_link_libraries(${name} PRIVATE bitclimb::sdk)
  target_link_options(${name} PRIVATE LINKER:--as-needed)
  target_compile_options(${name} PRIVATE -ffp-contract=off $<$<CONFIG:>:-O3>)
  set_target_properties(${name} PROPERTIES
    PREFIX "" CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endfunction()
