#!/usr/bin/env bash
# Fills POLLEX_WINDOWS_ROOT with what Pollex needs on Windows. The libraries are built from Debian's source packages,
# which apt checks against the archive's signature. Node.js is conda-forge's, checked against the sum below.
# Each is made once: a file in sources/ says that it is done, and where its source is.
set -euo pipefail
checkout=$(readlink -f "$(dirname "$0")/../../..")
prefix=$POLLEX_WINDOWS_ROOT
work=$prefix/work

node=nodejs=22.22.2=h80d1838_0
node_sha256=cfc634e30f0a8346eff67d9f49590c41d906907bb0cf34b8ef92a28b65c7c72a

# With lists of its own, made from the system's, so that nothing outside the folder changes.
apt_sources() {
    apt-get -qq -o Dir::Etc::SourceList="$work/sources.list" -o Dir::Etc::SourceParts=/dev/null \
        -o Dir::State::Lists="$work/lists" -o Dir::Cache::pkgcache= -o Dir::Cache::srcpkgcache= \
        -o APT::Sandbox::User="$(id -un)" "$@"
}

# unpack PACKAGE: into $work/PACKAGE, with Debian's patches.
unpack() {
    if [[ ! -d $work/lists ]]; then
        mkdir -p "$work/lists/partial"
        # shellcheck disable=SC2016 # These are apt's fields.
        apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) main' 'Origin: Debian' | sort -u >"$work/sources.list"
        apt_sources update
    fi
    rm -rf "${work:?}/$1"{,_*}
    (cd "$work" && apt_sources source --download-only "$1" && dpkg-source --no-check -x "$1"_*.dsc "$1" &>"$1.log")
}

# with_cmake PACKAGE [OPTION]...
with_cmake() {
    cmake -S "$work/$1" -B "$work/$1/build" -G Ninja --toolchain "$checkout/cmake/MinGW.cmake" \
        -DCMAKE_BUILD_TYPE=Release -DCMAKE_INSTALL_PREFIX="$prefix" -DBUILD_SHARED_LIBS=OFF "${@:2}"
    cmake --build "$work/$1/build" --parallel "$(nproc)" --target install
}

with_autotools() {
    (cd "$work/$1" && ./configure --host=x86_64-w64-mingw32 --prefix="$prefix" --disable-shared && make -C src install &&
        make -C include install)
}

# library PACKAGE METHOD [OPTION]...
library() {
    [[ ! -e $prefix/sources/$1 ]] || return 0
    echo "Building $1 for Windows; the log is $work/$1.log" >&2
    unpack "$1"
    "$2" "$1" "${@:3}" >"$work/$1.log" 2>&1 || { tail -n 30 "$work/$1.log" >&2 && return 1; }
    cp "$work/$1/debian/copyright" "$prefix/licences/$1.txt"
    [[ ! -d $work/$1/LICENSES ]] || cp -rT "$work/$1/LICENSES" "$prefix/licences/$1"
    echo "$1: https://sources.debian.org/src/$1/$(dpkg-parsechangelog -l "$work/$1/debian/changelog" -S Version)/" \
        >"$prefix/sources/$1"
    rm -rf "${work:?}/$1"{,_*}
}

# headers PACKAGE...: libraries that have nothing to compile are the same for every system.
headers() {
    local package
    for package; do
        [[ ! -e $prefix/sources/$package ]] || continue
        dpkg -L "$package" | grep -E '^/usr/(include|lib|share/cmake|share/eigen3)/' | cut -c6- | tar -c -C /usr --no-recursion -T - | tar -x -C "$prefix"
        credit "$package"
    done
}

# credit PACKAGE...: for what is taken as this system has it.
credit() {
    local package
    for package; do
        cp "/usr/share/doc/$package/copyright" "$prefix/licences/$package.txt"
        # shellcheck disable=SC2016 # These are dpkg's fields.
        dpkg-query -W -f '${Package}: https://sources.debian.org/src/${source:Package}/${source:Version}/\n' "$package" \
            >"$prefix/sources/$package"
    done
}

# GCC 12.2 writes a std::filesystem::path as UTF-8, but reads one as Latin-1 (its bug 95048). The toolchain file puts
# this copy of the header first.
mend_paths() {
    local header
    header=$(x86_64-w64-mingw32-g++-posix -print-file-name=include/c++/bits/fs_path.h)
    sed 's/_UCvt : std::codecvt<wchar_t, char, std::mbstate_t>/_UCvt : std::codecvt_utf8_utf16<wchar_t>/' "$header" >"$work/fs_path.h"
    install -C -D "$work/fs_path.h" "$prefix/mended/bits/fs_path.h"
}

node_js() {
    [[ ! -e $prefix/sources/nodejs ]] || return 0
    if ! command -v micromamba >/dev/null; then
        echo "Node.js for Windows comes from conda-forge, and that needs micromamba, which Debian lacks. Install it." >&2
        return 1
    fi
    rm -rf "$work/node"
    micromamba create -y -q -r "$work/conda" -p "$work/node" --override-channels -c conda-forge --platform win-64 \
        --no-deps "$node" >&2
    if ! grep -q "\"sha256\": \"$node_sha256\"" "$work"/node/conda-meta/nodejs-*.json; then
        echo "The package $node is not the one that was checked: its sum differs." >&2
        return 1
    fi
    install -D "$work/node/node.exe" "$prefix/bin/node.exe"
    cp "$(find "$work/conda/pkgs" -path '*nodejs-*/info/licenses/LICENSE')" "$prefix/licences/nodejs.txt"
    echo "nodejs: https://nodejs.org/dist/v$(cut -d= -f2 <<<"$node")/" >"$prefix/sources/nodejs"
    rm -rf "$work"/{conda,node}
}

mkdir -p "$work" "$prefix"/{include,licences,sources}
node_js
mend_paths
library fmtlib with_cmake -DFMT_DOC=OFF -DFMT_TEST=OFF
library pugixml with_cmake
library libzip with_cmake -DBUILD_{DOC,EXAMPLES,REGRESS,TOOLS}=OFF \
    -DENABLE_{BZIP2,COMMONCRYPTO,GNUTLS,LZMA,MBEDTLS,OPENSSL,WINDOWS_CRYPTO,ZSTD}=OFF
library rtmidi with_cmake -DRTMIDI_BUILD_TESTING=OFF -DRTMIDI_API_JACK=OFF
# Debian's source lacks the header for graphics tablets. At -O1, Qt takes about half an hour on two cores.
library qt6-base with_cmake -DBUILD_SHARED_LIBS=ON -DCMAKE_CXX_FLAGS_RELEASE='-O1 -DNDEBUG' \
    -DQT_USE_DEFAULT_CMAKE_OPTIMIZATION_FLAGS=ON -DQT_BUILD_{EXAMPLES,TESTS}=OFF -DINPUT_opengl=no \
    -DFEATURE_{dbus,network,pkg_config,sql,system_zlib,tabletevent,vulkan,xml}=OFF
library libmd with_autotools
headers catch2 libcli11-dev libeigen3-dev nlohmann-json3-dev
credit gcc-mingw-w64-base libz-mingw-w64 mingw-w64-common
