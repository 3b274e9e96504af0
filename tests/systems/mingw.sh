#!/usr/bin/env bash
# Compiles the core and pollex-cli for Windows. Debian has no MinGW builds of its libraries, so their portable
# headers stand in and nothing is linked. The argument is a unity build, for its lists of sources.
set -euo pipefail
checkout=$(readlink -f "$(dirname "$0")/../..")
work=$1/mingw
mkdir -p "$work/include"
ln -sf /usr/include/{CLI,eigen3/Eigen,fmt,nlohmann,md5.h,pugiconfig.hpp,pugixml.hpp,zip.h,zipconf.h} "$work/include"
cd "$work"
cat >include/iconv.h <<'END'
#include <cstddef>
using iconv_t = void*;
iconv_t iconv_open(const char*, const char*);
std::size_t iconv(iconv_t, char**, std::size_t*, char**, std::size_t*);
int iconv_close(iconv_t);
END
printf '%s\0' "$checkout"/core/*.cpp "$1"/core/embedded/*.cpp "$1"/{core,app}/CMakeFiles/*/Unity/*.cxx |
    xargs -0 -n 1 -P "$(nproc)" x86_64-w64-mingw32-g++-posix -std=c++20 -c -Wa,-mbig-obj -Wall -Wextra -Werror \
        -Wno-missing-field-initializers -DPOLLEX_VERSION='""' -I "$checkout" -I "$1/core" -isystem include
echo "The core and pollex-cli compile for Windows."
