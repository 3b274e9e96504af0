#!/usr/bin/env bash
# Runs a command under Weston, whose screen is an X display such as Xvfb's: its headless backend has no keyboard, so no
# window would become active. POLLEX_TEST_PLATFORM keeps the tests from going offscreen.
set -euo pipefail
runtime=$(mktemp -d)
XDG_RUNTIME_DIR=$runtime weston --backend=x11-backend.so --use-pixman --socket=pollex --width=1600 --height=1000 --idle-time=0 \
    --no-config --log="$runtime/log" &
weston=$!
trap 'kill "$weston"; wait "$weston" || true; rm -rf "$runtime"' EXIT
until [[ -S $runtime/pollex ]]; do
    kill -0 "$weston"
    sleep 0.1
done
WAYLAND_DISPLAY=$runtime/pollex POLLEX_TEST_PLATFORM=wayland "$@"
