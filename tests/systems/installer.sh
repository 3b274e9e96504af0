#!/usr/bin/env bash
# Does a teacher's job with the installed copy, under wine.sh. The argument is the installer.
set -euo pipefail
setup=$1
checkout=$(readlink -f "$(dirname "$0")/../..")
linux_cli=$checkout/build/pollex-cli
minuet=$checkout/resources/samples/petzold_minuet.pollex
user=$WINEPREFIX/drive_c/users/$(id -un)
home=$user/AppData/Local/Programs/Pollex
shortcut="$user/AppData/Roaming/Microsoft/Windows/Start Menu/Programs/Pollex.lnk"
settings=$user/AppData/Roaming/pollex/pollex.ini
work="$WINEPREFIX/drive_c/Élèves de Zoë"
project="$work/menuet à deux.pollex"
trap 'echo "Failed in line $LINENO: $BASH_COMMAND" >&2' ERR

await() {
    for _ in {1..600}; do
        ! "$@" &>/dev/null || return 0
        sleep 0.1
    done
    return 1
}

# type_in TITLE KEY...
type_in() {
    await xdotool search --onlyvisible --name "$1"
    sleep 3
    [[ $(xdotool getactivewindow getwindowname 2>/dev/null) =~ $1 ]] ||
        xdotool search --onlyvisible --name "$1" windowactivate --sync
    xdotool key --delay 400 "${@:2}"
}

first_fingers() {
    "$linux_cli" convert "$1" | awk '/^[0-9]/ && $7 == 0 && ++count <= 2 { printf "%s", $8 }'
}

rm -rf "$work" "$home" "$user"/AppData/*/pollex
mkdir "$work"
wine "$setup" /S
[[ -f $shortcut && -f $home/licences/README.txt ]]

echo "Open, correct, save, print, get killed and recover."
"$linux_cli" convert "$minuet" -o "$work/menuet à deux.musicxml"
wine "$home/pollex.exe" 'C:\Élèves de Zoë\menuet à deux.musicxml' &
pollex=$!
type_in 'menuet .* Pollex' Right 4 ctrl+s
type_in 'Save Project' Return
await test -f "$project"
[[ $(first_fingers "$project") == 4[^3] ]]
type_in 'menuet .* Pollex' ctrl+p
type_in 'Print or Export' alt+e
type_in 'Export Pages' Return
await test -f "$work/menuet à deux.pdf"
[[ $(pdftotext "$work/menuet à deux.pdf" -) == *Minuet* ]]
type_in 'menuet .* Pollex' 3
sleep 3
kill -KILL "$pollex"
wait "$pollex" || true
wine "$home/pollex.exe" &
pollex=$!
type_in '^Pollex$' Return
type_in 'menuet .* Pollex' ctrl+s
sleep 2
[[ $(first_fingers "$project") == 43 ]]

echo "The installer leaves a running Pollex alone."
if wine "$setup" /S; then false; fi
type_in 'menuet .* Pollex' ctrl+q
wait "$pollex"

echo "A project opens by a double click."
"$linux_cli" estimate "$minuet" -o "$work/from Linux.pollex"
for key in .pollex Pollex.Project; do # Windows merges a user's associations with the machine's, and Wine does not.
    wine reg copy "HKCU\\Software\\Classes\\$key" "HKCR\\$key" /s /f
done
wine start 'C:\Élèves de Zoë\from Linux.pollex'
type_in 'from Linux .* Pollex' ctrl+q
await bash -c '! xdotool search --onlyvisible --name Pollex'
cmp <("$linux_cli" convert "$work/from Linux.pollex") <(wine "$home/pollex-cli.exe" convert 'C:\Élèves de Zoë\from Linux.pollex')

scores=${POLLEX_DATA:-$checkout/../shared/data}/musicxml-wild
if [[ -d $scores ]]; then
    echo "The fingers agree with Linux's."
    mkdir "$work"/{linux,windows}
    # Some of the scores are not for piano.
    "$linux_cli" estimate "$scores" --replace --to txt -o "$work/linux" &>/dev/null || true
    wine "$home/pollex-cli.exe" estimate "Z:$scores" --replace --to txt -o 'C:\Élèves de Zoë\windows' &>/dev/null || true
    [[ $(ls "$work/linux") == "$(ls "$work/windows")" ]]
    paste <(cat "$work"/linux/* | cut -f8) <(cat "$work"/windows/* | cut -f8) |
        awk '/^-?[1-5]/ { same += $1 == $2; ++all } END { print same " of " all " are the same."; exit all < 1000 || same < 0.995 * all }'
fi

echo "An export tells its errors."
if wine "$home/pollex.exe" 'C:\Élèves de Zoë\none.mid' --export 'C:\none.pdf' 2>"$work/errors"; then false; fi
grep -q 'Élèves de Zoë.none.mid' "$work/errors"

echo "Installing again and uninstalling leave the user's files."
cp "$project" "$home/kept here.pollex"
before=$(cat "$settings" "$project" | cksum)
wine "$setup" /S
[[ -f $home/pollex.exe ]]
wine "$home/uninstall.exe" /S
await test ! -e "$shortcut"
[[ $(ls "$home") == "kept here.pollex" && $(cat "$settings" "$project" | cksum) == "$before" ]]
