# shellcheck shell=bash
# Completion for pollex and pollex-cli. The words come from their own help, so they cannot go stale.
_pollex() {
    local word=$2 previous=$3 choices="" ask=("$1")
    [[ $1 != *pollex-cli ]] || ((COMP_CWORD == 1)) || ask+=("${COMP_WORDS[1]}")
    if [[ $word == -* ]]; then
        choices=$("${ask[@]}" --help 2>/dev/null | grep -oE '^ +(-[a-z], ?)?--[a-z-]+' | grep -oE -- '--[a-z-]+')
    elif [[ $1 == *pollex-cli ]] && ((COMP_CWORD == 1)); then
        choices=$("$1" --help | sed -n '/^Subcommands/,$s/^  \([a-z]*\) .*/\1/p')
    else
        case $previous in
        --model | --compare | --from | --complete-with) choices=$("${1%-cli}-cli" models | cut -d' ' -f1) ;;
        --hand-size) choices="child small medium large" ;;
        --*) choices=$("${ask[@]}" --help 2>/dev/null | sed -n "s/^ *$previous TEXT:{\([^}]*\)}.*/\1/p" | tr , ' ') ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _pollex pollex pollex-cli
