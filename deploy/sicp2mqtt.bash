# shellcheck shell=bash
# Completion for sicp2mqtt. It asks the program's own --help, so it cannot fall behind.

_sicp2mqtt_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$1" -- "$cur")
}

# Offers what fits a placeholder of the help, such as FILE. The program is $1.
_sicp2mqtt_value() {
    case $2 in
    FILE) _filedir ;;
    DIR) _filedir -d ;;
    MODEL*) _sicp2mqtt_offer "$("$1" models 2>/dev/null | awk '/^[a-z]/ { print $1 }')" ;;
    PORT | PORT...) _sicp2mqtt_offer "$(compgen -G '/dev/tty[A-Z]*'; compgen -G '/dev/serial/by-*/*')" ;;
    esac
}

_sicp2mqtt() {
    # shellcheck disable=SC2034 # _init_completion fills them all
    local cur prev words cword split help placeholder
    _init_completion -s || return
    local program=${words[0]/#\~/$HOME}

    if ((cword == 1)); then
        _sicp2mqtt_offer "--help --version $("$program" --help 2>/dev/null | awk '/^  [a-z]/ { print $1 }')"
        return
    fi

    help=$("$program" "${words[1]}" --help 2>/dev/null) || return
    local options=${help#*$'\nOptions:'}
    options=${options%%$'\n\n'*}
    local takes_value=" ${prev}(, --[a-z-]+)? ([[A-Z][^ ]*)"

    if [[ $prev =~ ^--?[a-z-]+$ && $options =~ $takes_value ]]; then
        _sicp2mqtt_value "$program" "${BASH_REMATCH[2]}"
    elif [[ $cur == -* ]]; then
        _sicp2mqtt_offer "$(sed -nE 's/^ +(-., )?(--[a-z-]+).*/\2/p' <<<"$options")"
    else
        # The usage line: "Usage: sicp2mqtt COMMAND [OPTIONS] OPERAND..."
        read -r _ _ _ _ placeholder _ <<<"$help"
        _sicp2mqtt_value "$program" "${placeholder//[][]/}"
    fi
}

complete -F _sicp2mqtt sicp2mqtt
