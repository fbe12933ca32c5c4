cmake_minimum_required(VERSION 3.22)
project(my_component LANGUAGES CXX)

# The hint is the bitclimb that wrote this file. For another, give -DCMAKE_PREFIX_PATH=PREFIX.
find_package(bitclimb REQUIRED HINTS [[@PREFIX@]])
bitclimb_add_plugin(my_component_plugin my_component.cpp)
set_target_properties(my_component_plugin PROPERTIES OUTPUT_NAME my_component)
