#!/usr/bin/env bash
# pack.sh FOLDER VERSION: makes the installer of all that is in FOLDER, beside it.
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")
cd "$1"
# The uninstaller removes these and nothing else, so a project that was saved among them stays.
# shellcheck disable=SC2016 # The variable is NSIS's.
find . -depth -mindepth 1 \( -type d -printf 'RMDir' -o -printf 'Delete' \) -printf ' "$INSTDIR/%P"\n' |
    tr / '\134' >../removal.nsh
makensis -V2 -DBUILD="$(dirname "$1")" -DSTAGE="$1" -DVERSION="$2" -DKILOBYTES="$(du -sk . | cut -f1)" "$here/installer.nsi"
