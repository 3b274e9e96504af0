#!/usr/bin/env bash
# Installs a build into an empty prefix. Both programs, and one built against that copy, must then do their main job.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cmake --install "$1" --prefix "$work/prefix" >/dev/null
cp -r "$(dirname "$0")" "$work/example"
cd "$work"

number=0
for pitch in C4 D4 E4 F4 G4 A4 B4 C5; do
    echo "$number $number $((++number)) $pitch 64 80 0 0" >>scale.txt
done
[[ $(prefix/bin/pollex-cli estimate scale.txt | cut -sf8 | xargs) == "1 2 3 1 2 3 4 5" ]]
prefix/bin/pollex scale.txt --export scale.png
[[ -s scale.png ]]
cmake -S example -B example/build -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix" >/dev/null
cmake --build example/build
[[ $(example/build/example scale.txt) == "1 2 3 1 2 3 4 5 " ]]
