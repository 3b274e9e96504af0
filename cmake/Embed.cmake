# Compiles text files into TARGET. "embedded/<GROUP>.h" declares each as a string_view in pollex::embedded, named
# after the file's stem.
function(pollex_embed TARGET GROUP)
    set(folder ${CMAKE_CURRENT_BINARY_DIR}/embedded)
    set(declarations "")
    set(definitions "")
    foreach(path IN LISTS ARGN)
        cmake_path(GET path STEM name)
        file(READ ${path} text)
        string(APPEND declarations "extern const std::string_view ${name};\n")
        string(APPEND definitions "constinit const std::string_view ${name} = R\"embedded(${text})embedded\"sv;\n")
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    endforeach()
    file(CONFIGURE OUTPUT ${folder}/${GROUP}.h @ONLY
        CONTENT "#pragma once\n#include <string_view>\nnamespace pollex::embedded {\n@declarations@}\n")
    file(CONFIGURE OUTPUT ${folder}/${GROUP}.cpp @ONLY
        CONTENT "#include \"${GROUP}.h\"\nusing namespace std::literals;\nnamespace pollex::embedded {\n@definitions@}\n")
    set_source_files_properties(${folder}/${GROUP}.cpp PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
    target_sources(${TARGET} PRIVATE ${folder}/${GROUP}.cpp)
    target_include_directories(${TARGET} PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endfunction()
