cmake_minimum_required(VERSION 3.25)
project(Clients CXX)
find_package(CLI11 REQUIRED)
find_package(Pollex REQUIRED)

add_executable(example example.cpp)
target_link_libraries(example PRIVATE Pollex::core)

add_executable(client-0.1 client_0_1.cpp)
target_link_libraries(client-0.1 PRIVATE Pollex::core)

# check.sh unpacks these here, far from the project's own headers.
file(GLOB cli_sources app/cli/*.cpp)
add_executable(cli-0.1 ${cli_sources})
target_include_directories(cli-0.1 PRIVATE .)
target_link_libraries(cli-0.1 PRIVATE Pollex::core CLI11::CLI11)
target_compile_definitions(cli-0.1 PRIVATE POLLEX_VERSION="0.1.0")
