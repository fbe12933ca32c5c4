include(CMakeFindDependencyMacro)
find_dependency(fmt)
include(${CMAKE_CURRENT_LIST_DIR}/bitclimbTargets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/bitclimb_add_plugin.cmake)
