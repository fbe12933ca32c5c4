cmake_minimum_required(VERSION 3.22)
project(partition LANGUAGES CXX)

# With -DBITCLIMB_GIT=URL it builds bitclimb too. Otherwise it finds one that is installed.
if(BITCLIMB_GIT)
  include(FetchContent)
  FetchContent_Declare(bitclimb GIT_REPOSITORY ${BITCLIMB_GIT} GIT_TAG main)
  FetchContent_MakeAvailable(bitclimb)
else()
  find_package(bitclimb REQUIRED)
endif()

add_executable(partition main.cpp)
target_link_libraries(partition PRIVATE bitclimb::bitclimb)
