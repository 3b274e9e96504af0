# Platform: Windows, built with MinGW-w64 on Debian. What the programs need is put beside them, so that they and the
# tests run from the build folder. The target `installer` packs the same.
set(root ${POLLEX_WINDOWS_ROOT})

# place(FOLDER FILE...): FOLDER is relative to the programs.
function(place FOLDER)
    file(COPY ${ARGN} DESTINATION ${PROJECT_BINARY_DIR}/${FOLDER} FOLLOW_SYMLINK_CHAIN)
    install(FILES ${ARGN} DESTINATION ${FOLDER} COMPONENT installer EXCLUDE_FROM_ALL)
endfunction()

foreach(library IN ITEMS libgcc_s_seh-1 libstdc++-6 libwinpthread-1 zlib1)
    execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=${library}.dll OUTPUT_VARIABLE file
        OUTPUT_STRIP_TRAILING_WHITESPACE)
    place(. ${file})
endforeach()
foreach(module IN ITEMS Concurrent Core Gui PrintSupport Widgets)
    place(. ${root}/bin/Qt6${module}.dll)
endforeach()
place(platforms ${root}/plugins/platforms/qwindows.dll)
place(styles ${root}/plugins/styles/qwindowsvistastyle.dll)
place(engraver ${root}/bin/node.exe)
if(POLLEX_TESTS)
    file(COPY ${root}/bin/Qt6Test.dll DESTINATION ${PROJECT_BINARY_DIR})
endif()

file(GLOB notes ${root}/sources/*)
set(sources "")
foreach(note IN LISTS notes)
    file(READ ${note} line)
    string(APPEND sources "${line}")
endforeach()
configure_file(README.txt.in README.txt NEWLINE_STYLE CRLF)

set(part COMPONENT installer EXCLUDE_FROM_ALL)
install(TARGETS pollex pollex-cli RUNTIME DESTINATION . ${part})
install(DIRECTORY ${PROJECT_BINARY_DIR}/engraver DESTINATION . ${part})
install(DIRECTORY ${root}/licences DESTINATION . ${part})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/README.txt ${PROJECT_SOURCE_DIR}/resources/CREDITS.md DESTINATION licences ${part})
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION licences RENAME pollex.txt ${part})
# Debian's copyright files refer to these for the full texts.
install(DIRECTORY /usr/share/common-licenses DESTINATION licences ${part} PATTERN GFDL EXCLUDE PATTERN GPL EXCLUDE
    PATTERN LGPL EXCLUDE)

set(stage ${PROJECT_BINARY_DIR}/stage)
add_custom_target(installer
    COMMAND ${CMAKE_COMMAND} -E rm -rf ${stage}
    COMMAND ${CMAKE_COMMAND} --install ${PROJECT_BINARY_DIR} --component installer --prefix ${stage} --strip
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/pack.sh ${stage} ${PROJECT_VERSION}
    DEPENDS pollex pollex-cli VERBATIM USES_TERMINAL)
