find_package(Catch2 REQUIRED)
find_package(pugixml REQUIRED)

add_library(test_support STATIC support/data.cpp support/learners.cpp support/method_book.cpp support/performances.cpp
    support/pieces.cpp support/rhythms.cpp support/scores.cpp support/steady_pupil.cpp support/textbook.cpp)
pollex_unite(test_support)
target_link_libraries(test_support PUBLIC Pollex::core PRIVATE pugixml::pugixml)
target_compile_definitions(test_support PRIVATE POLLEX_ROOT="${PROJECT_SOURCE_DIR}")

add_library(test_runner STATIC support/runner.cpp)
pollex_unite(test_runner)
target_link_libraries(test_runner PUBLIC test_support Catch2::Catch2)
target_compile_options(test_runner PUBLIC -O0) # The tests compile several times faster, and the work is not in them.

function(pollex_tests TARGET)
    add_executable(${TARGET} ${ARGN})
    pollex_unite(${TARGET})
    target_link_libraries(${TARGET} PRIVATE test_runner)
    pollex_windows_program(${TARGET})
endfunction()

# Tests whose tag ends in "data" need POLLEX_DATA, and [musescore] needs MuseScore; without, they show as skipped.
function(pollex_run NAME LABEL TARGET FILTER)
    add_test(NAME ${NAME} COMMAND ${TARGET} ${FILTER})
    set_tests_properties(${NAME} PROPERTIES LABELS ${LABEL} SKIP_RETURN_CODE 77 TIMEOUT 900)
endfunction()

file(GLOB core_tests CONFIGURE_DEPENDS core/*.cpp)
pollex_tests(core-tests ${core_tests} core_main.cpp)
pollex_run(core core core-tests "~[data]~[accuracy-data]~[musescore]~[training]")
pollex_run(core-data core core-tests "[data]")
pollex_run(accuracy accuracy core-tests "[accuracy-data]")
pollex_run(training accuracy core-tests "[training]")
pollex_run(core-musescore core core-tests "[musescore]")

foreach(reader IN ITEMS midi model musicxml pig project)
    if(POLLEX_SANITIZERS MATCHES "fuzzer")
        add_executable(fuzz-${reader} fuzz/${reader}.cpp)
        target_link_options(fuzz-${reader} PRIVATE -fsanitize=fuzzer)
    else() # Compiled all the same, so that they cannot rot.
        add_library(fuzz-${reader} OBJECT fuzz/${reader}.cpp)
    endif()
    pollex_unite(fuzz-${reader})
    target_link_libraries(fuzz-${reader} PRIVATE Pollex::core)
    list(APPEND fuzzers fuzz-${reader})
endforeach()
add_custom_target(fuzzers DEPENDS ${fuzzers})

if(NOT POLLEX_WINDOW)
    return()
endif()
find_package(Qt6 REQUIRED COMPONENTS Test)

add_library(qt_support STATIC support/sandbox.cpp)
target_link_libraries(qt_support PUBLIC test_support pollex_session Qt6::Test)
if(NOT WIN32) # The tests of MIDI and sound start JACK and PulseAudio.
    add_executable(midi-sender support/midi_sender.cpp)
    pollex_unite(midi-sender)
    target_link_libraries(midi-sender PRIVATE PkgConfig::rtmidi)
    target_sources(qt_support PRIVATE support/jack.cpp)
    add_dependencies(qt_support midi-sender)
endif()
pollex_unite(qt_support)

add_library(window_support STATIC support/window.cpp)
pollex_unite(window_support)
target_link_libraries(window_support PUBLIC qt_support pollex_ui)

file(GLOB window_tests CONFIGURE_DEPENDS cli/*.cpp live/*.cpp ui/*.cpp)
list(FILTER window_tests EXCLUDE REGEX threads_test)
if(WIN32)
    list(FILTER window_tests EXCLUDE REGEX /live/)
endif()
pollex_tests(window-tests ${window_tests} window_main.cpp)
target_link_libraries(window-tests PRIVATE window_support)
pollex_run(window window window-tests "~[live]~[live-data]~[cli]~[random]~[pages-data]~[.]")
pollex_run(pages pages window-tests "[pages-data]")
pollex_run(window-random window window-tests "[random]")
pollex_run(cli cli window-tests "[cli]")
if(WIN32)
    add_test(NAME installer COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/systems/installer.sh
        ${PROJECT_BINARY_DIR}/pollex-${PROJECT_VERSION}-setup.exe)
    set_tests_properties(installer PROPERTIES LABELS install TIMEOUT 900)
    return()
endif()

pollex_run(live live window-tests "[live]")
pollex_run(live-data live window-tests "[live-data]")

pollex_tests(thread-tests live/threads_test.cpp)
target_link_libraries(thread-tests PRIVATE qt_support)
pollex_run(threads live thread-tests "*")
set_tests_properties(live live-data threads PROPERTIES RUN_SERIAL ON)

add_test(NAME install COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/check.sh ${PROJECT_BINARY_DIR})
set_tests_properties(install PROPERTIES LABELS install)
add_library(install-clients OBJECT EXCLUDE_FROM_ALL install/client_0_1.cpp install/example.cpp) # For the linter.
set_target_properties(install-clients PROPERTIES UNITY_BUILD OFF)
target_include_directories(install-clients PRIVATE ${PROJECT_BINARY_DIR}/core/moved)
target_link_libraries(install-clients PRIVATE Pollex::core)
target_compile_options(install-clients PRIVATE -O0) # They are never run from here.

find_package(benchmark REQUIRED)
file(GLOB benchmarks CONFIGURE_DEPENDS bench/*.cpp)
add_executable(pollex-bench ${benchmarks})
pollex_unite(pollex-bench)
target_link_libraries(pollex-bench PRIVATE window_support benchmark::benchmark)
