#!/usr/bin/env bash
# Runs a command with a window manager and a Wine of its own, which says that it is Windows 10. It needs an X display.
set -euo pipefail
checkout=$(readlink -f "$(dirname "$0")/../..")
export WINEPREFIX=$checkout/build-windows/wine WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' WINEDEBUG=-all LC_ALL=C.UTF-8
openbox 2>/dev/null &
manager=$!
trap 'wineserver -k || true; kill "$manager" || true' EXIT
if [[ ! -d $WINEPREFIX ]]; then
    wine winecfg -v win10
    wine reg add 'HKCU\Software\Wine\WineDbg' /v ShowCrashDialog /t REG_DWORD /d 0 /f
    wineserver -w
fi
wineserver -p
"$@"
