# Platform: the layout of a free desktop, and a package for Debian.
set(data ${CMAKE_INSTALL_DATADIR})
set(documents ${data}/doc/pollex)

# Debian wants manual pages and the changelog compressed.
function(install_compressed FILE DESTINATION)
    set(packed ${CMAKE_CURRENT_BINARY_DIR}/${FILE}.gz)
    execute_process(COMMAND gzip -9nc ${CMAKE_CURRENT_SOURCE_DIR}/${FILE} OUTPUT_FILE ${packed} COMMAND_ERROR_IS_FATAL ANY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${FILE})
    install(FILES ${packed} DESTINATION ${DESTINATION})
endfunction()

install_compressed(pollex-cli.1 ${CMAKE_INSTALL_MANDIR}/man1)
install_compressed(changelog ${documents})
install(FILES pollex-cli.bash DESTINATION ${data}/bash-completion/completions RENAME pollex-cli)
install(FILES copyright ${PROJECT_SOURCE_DIR}/LICENSE ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${documents})
install(FILES ${PROJECT_SOURCE_DIR}/resources/CREDITS.md DESTINATION ${documents}/resources)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${documents})
if(NOT POLLEX_WINDOW)
    return()
endif()

install_compressed(pollex.1 ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES pollex-cli.bash DESTINATION ${data}/bash-completion/completions RENAME pollex)
install(FILES org.pollex.Pollex.desktop DESTINATION ${data}/applications)
install(FILES org.pollex.Pollex.metainfo.xml DESTINATION ${data}/metainfo)
install(FILES org.pollex.Pollex.xml DESTINATION ${data}/mime/packages)
install(FILES ${PROJECT_SOURCE_DIR}/resources/icons/pollex.svg DESTINATION ${data}/icons/hicolor/scalable/apps)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME pollex)
set(CPACK_PACKAGE_CONTACT "Pollex project <pollex@example.org>" CACHE STRING "The maintainer of the package")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "editor that suggests and shows piano fingerings")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Pollex fingers MusicXML, MIDI and PIG files, and what is played on a MIDI
keyboard. Its suggestions follow each correction, and it prints engraved pages.
It comes with a command line and with a C++ library.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION sound)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qt6-qpa-plugins, nodejs (>= 18), fonts-liberation | fonts-liberation2")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-noto-core, qt6-wayland, timgm6mb-soundfont | sf3-soundfont-gm")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "musescore3, libfmt-dev, libmd-dev, libpugixml-dev, libzip-dev, nlohmann-json3-dev, pkg-config")
include(CPack)
