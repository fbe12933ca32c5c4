cmake_minimum_required(VERSION 3.22)
project(edge_annealing LANGUAGES CXX)

find_package(bitclimb REQUIRED)
bitclimb_add_plugin(edge_annealing edge_annealing.cpp)
