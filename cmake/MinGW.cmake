# A toolchain file: builds for Windows on Debian, against the libraries that app/packaging/windows/libraries.sh has put
# in the folder POLLEX_WINDOWS_ROOT of the environment.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-posix)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_RC_COMPILER x86_64-w64-mingw32-windres)

set(POLLEX_WINDOWS_ROOT $ENV{POLLEX_WINDOWS_ROOT} CACHE PATH "Where the libraries for Windows are")
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES POLLEX_WINDOWS_ROOT)
set(CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES ${POLLEX_WINDOWS_ROOT}/mended)
set(CMAKE_FIND_ROOT_PATH ${POLLEX_WINDOWS_ROOT} /usr/x86_64-w64-mingw32)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(ENV{PKG_CONFIG_LIBDIR} ${POLLEX_WINDOWS_ROOT}/lib/pkgconfig:/usr/x86_64-w64-mingw32/lib/pkgconfig)

# moc and rcc are those of this system's Qt, which has the same version.
set(QT_HOST_PATH /usr CACHE PATH "")
file(GLOB host_packages /usr/lib/*-linux-gnu/cmake)
set(QT_HOST_PATH_CMAKE_DIR ${host_packages} CACHE PATH "")

set(CMAKE_CROSSCOMPILING_EMULATOR ${CMAKE_CURRENT_LIST_DIR}/../tests/systems/under_wine.sh)
