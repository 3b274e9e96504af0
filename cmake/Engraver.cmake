# Puts Verovio and the script that runs it beside the programs, and installs them. CMake downloads nothing: ./dev
# fetches Verovio, or `npm ci --omit=dev` in resources/engraver does.
set(engraver_source ${PROJECT_SOURCE_DIR}/resources/engraver)
set(POLLEX_VEROVIO ${engraver_source}/node_modules/verovio/dist/verovio-toolkit-wasm.js CACHE FILEPATH
    "The toolkit from Verovio's npm package")

set(engraver_folder ${CMAKE_INSTALL_DATADIR}/pollex/engraver)
set(built_folder ${PROJECT_BINARY_DIR}/engraver)
if(APPLE)
    set(engraver_folder pollex.app/Contents/Resources/engraver)
    set(built_folder ${PROJECT_BINARY_DIR}/${engraver_folder})
endif()
cmake_path(RELATIVE_PATH CMAKE_INSTALL_FULL_DATADIR BASE_DIRECTORY ${CMAKE_INSTALL_FULL_BINDIR} OUTPUT_VARIABLE data)
target_compile_definitions(pollex_ui PRIVATE POLLEX_ENGRAVER_FROM_PROGRAM="${data}/pollex/engraver")

file(GLOB verovio CONFIGURE_DEPENDS ${POLLEX_VEROVIO})
if(NOT verovio)
    message(WARNING "Verovio is not at ${POLLEX_VEROVIO}, so Pollex will show no scores. ./dev build fetches it.")
    return()
endif()
foreach(file IN ITEMS ${verovio} ${engraver_source}/engrave.js ${engraver_source}/NOTICE)
    cmake_path(GET file FILENAME name)
    configure_file(${file} ${built_folder}/${name} COPYONLY)
    install(FILES ${file} DESTINATION ${engraver_folder})
endforeach()
# Whatever package.json lies above, these are CommonJS.
file(CONFIGURE OUTPUT ${built_folder}/package.json CONTENT "{\"type\": \"commonjs\"}\n")
install(FILES ${built_folder}/package.json DESTINATION ${engraver_folder})
# Platform: the package has no copy of its licence, and Debian has.
install(FILES /usr/share/common-licenses/LGPL-3 /usr/share/common-licenses/GPL-3 DESTINATION ${engraver_folder} OPTIONAL)
