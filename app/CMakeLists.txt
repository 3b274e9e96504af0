find_package(CLI11 REQUIRED)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(pollex-cli ${cli_sources})
pollex_unite(pollex-cli)
target_link_libraries(pollex-cli PRIVATE Pollex::core CLI11::CLI11)
target_compile_definitions(pollex-cli PRIVATE POLLEX_VERSION="${PROJECT_VERSION}")
install(TARGETS pollex-cli)

if(POLLEX_WINDOW)
    add_executable(pollex pollex.cpp)
    pollex_unite(pollex)
    target_link_libraries(pollex PRIVATE pollex_ui)
    target_compile_definitions(pollex PRIVATE POLLEX_VERSION="${PROJECT_VERSION}")
    install(TARGETS pollex)
endif()

add_subdirectory(packaging)
