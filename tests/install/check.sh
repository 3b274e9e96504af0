#!/usr/bin/env bash
# Installs a build into an empty prefix. Both programs must then do their main job, and so must the manual's example and
# the programs that were written against Pollex 0.1, built against that copy.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cmake --install "$1" --prefix "$work/prefix" >/dev/null
cp -r "$(dirname "$0")" "$work/clients"
tar -xzf "$(dirname "$0")/../fixtures/0.1/cli-sources.tar.gz" -C "$work/clients"
cd "$work"
cmake -S clients -B clients/build -G Ninja -DCMAKE_PREFIX_PATH="$work/prefix" >/dev/null
cmake --build clients/build

number=0
for pitch in C4 D4 E4 F4 G4 A4 B4 C5; do
    echo "$number $number $((++number)) $pitch 64 80 0 0" >>scale.txt
done
for cli in prefix/bin/pollex-cli clients/build/cli-0.1; do
    "$cli" estimate scale.txt -o scale.musicxml
    "$cli" check scale.musicxml
    [[ $("$cli" convert scale.musicxml | cut -sf8 | xargs) == "1 2 3 1 2 3 4 5" ]]
done
prefix/bin/pollex scale.txt --export scale.png
[[ -s scale.png ]]
prefix/bin/pollex scale.txt --view score --export scale.pdf
[[ $(pdftotext -raw scale.pdf - | tr -cd 1-5) == *12312345* && -s prefix/share/pollex/engraver/NOTICE ]]
[[ $(clients/build/example scale.txt) == "1 2 3 1 2 3 4 5 " ]]
clients/build/client-0.1
