set(CMAKE_AUTOMOC ON)
set(CMAKE_AUTOMOC_COMPILER_PREDEFINES OFF) # With them, moc 6.4 reads the C++20 parts of libstdc++ and fails.
find_package(PkgConfig REQUIRED)
find_package(pugixml REQUIRED)
pkg_check_modules(rtmidi REQUIRED IMPORTED_TARGET GLOBAL rtmidi)
pkg_check_modules(alsa IMPORTED_TARGET GLOBAL alsa)
pkg_check_modules(jack IMPORTED_TARGET GLOBAL jack)

# The document and the devices, with all the threads and no widgets, so that they can be tested on their own.
file(GLOB_RECURSE session_sources CONFIGURE_DEPENDS settings/* document/* midi/* practice/*)
add_library(pollex_session STATIC ${session_sources})
pollex_unite(pollex_session)
target_link_libraries(pollex_session PUBLIC Pollex::core Qt6::Gui PRIVATE PkgConfig::rtmidi)
if(WIN32)
    target_link_libraries(pollex_session PRIVATE winmm)
else()
    pkg_check_modules(fluidsynth REQUIRED IMPORTED_TARGET GLOBAL fluidsynth)
    target_link_libraries(pollex_session PRIVATE PkgConfig::fluidsynth)
endif()
if(jack_FOUND)
    target_link_libraries(pollex_session PRIVATE PkgConfig::jack)
    target_compile_definitions(pollex_session PRIVATE POLLEX_HAS_JACK)
endif()
if(alsa_FOUND)
    target_link_libraries(pollex_session PRIVATE PkgConfig::alsa)
    target_compile_definitions(pollex_session PRIVATE POLLEX_HAS_ALSA)
endif()
file(GLOB samples CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/samples/*.pollex)
pollex_embed(pollex_session samples ${samples})

file(GLOB_RECURSE ui_sources CONFIGURE_DEPENDS view/* roll/* score/* export/* panels/* actions/* window/*)
add_library(pollex_ui STATIC ${ui_sources})
pollex_unite(pollex_ui)
target_link_libraries(pollex_ui PUBLIC pollex_session Qt6::Concurrent Qt6::PrintSupport Qt6::Widgets
    $<TARGET_NAME_IF_EXISTS:Qt6::Svg> PRIVATE pugixml::pugixml)
include(${PROJECT_SOURCE_DIR}/cmake/Engraver.cmake)
set_source_files_properties(view/canvas.cpp PROPERTIES
    COMPILE_OPTIONS "$<$<CONFIG:Release>:-O3>;-fno-math-errno;-fno-trapping-math")
pollex_embed(pollex_ui icons ${PROJECT_SOURCE_DIR}/resources/icons/pollex.svg)
pollex_embed(pollex_ui credits ${PROJECT_SOURCE_DIR}/resources/CREDITS.md)

file(GLOB manual CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*.md ${PROJECT_SOURCE_DIR}/docs/images/*.png)
qt_add_resources(pollex_ui manual PREFIX /manual BASE ${PROJECT_SOURCE_DIR}
    FILES ${manual})
