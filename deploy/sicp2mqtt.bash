# shellcheck shell=bash
# Completion for sicp2mqtt. It asks the program's own --help, so it cannot fall behind.

_sicp2mqtt_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$1" -- "$cur")
}

_sicp2mqtt_models() {
    "$1" models 2>/dev/null | awk '/^[a-z]/ { print $1 }'
}

# The settings of the model that the command line names, or else of every model.
_sicp2mqtt_settings() {
    local model all named=
    all=$(_sicp2mqtt_models "$1")
    for model in $all; do
        [[ " ${words[*]} " == *[\ =]"$model "* ]] && named=$model
    done
    for model in ${named:-$all}; do
        "$1" models "$model" 2>/dev/null | awk '$2 ~ /^(read|write|action)/ { print $1 }'
    done | sort -u
}

# Offers what fits a placeholder of the help, such as FILE. The program is $1.
_sicp2mqtt_value() {
    case $2 in
    FILE | BACKUP) _filedir ;;
    DIR) _filedir -d ;;
    MODEL*) _sicp2mqtt_offer "$(_sicp2mqtt_models "$1")" ;;
    SETTING*) _sicp2mqtt_offer "$(_sicp2mqtt_settings "$1")" ;;
    FRAMING) _sicp2mqtt_offer "philips philips-no-group a6" ;;
    PORT | PORT... | 'NAME|PORT') _sicp2mqtt_offer "$(compgen -G '/dev/tty[A-Z]*'; compgen -G '/dev/serial/by-*/*')" ;;
    esac
}

# Whether $1 is an option that takes a value, whose placeholder is then in BASH_REMATCH[2].
_sicp2mqtt_takes_value() {
    local line=" $1(, --[a-z-]+)? ([[A-Z][^ ]*)"
    [[ $1 =~ ^--?[a-z-]+$ && $options =~ $line ]]
}

_sicp2mqtt() {
    # shellcheck disable=SC2034 # _init_completion fills them all
    local cur prev words cword split help first second i
    _init_completion -s || return
    local program=${words[0]/#\~/$HOME}

    # "-c FILE COMMAND" is "COMMAND -c FILE".
    if [[ ${words[1]} == -c || ${words[1]} == --config ]]; then
        ((cword == 2)) && { _filedir; return; }
        ((cword > 2)) && words=("${words[0]}" "${words[@]:3}") && ((cword -= 2))
    fi

    if ((cword == 1)); then
        _sicp2mqtt_offer "--help --version $("$program" --help 2>/dev/null | awk '/^  [a-z]/ { print $1 }')"
        return
    fi

    help=$("$program" "${words[1]}" --help 2>/dev/null) || return
    local options=${help#*$'\nOptions:'}
    options=${options%%$'\n\n'*}

    if _sicp2mqtt_takes_value "$prev"; then
        _sicp2mqtt_value "$program" "${BASH_REMATCH[2]}"
    elif [[ $cur == -* ]]; then
        _sicp2mqtt_offer "$(sed -nE 's/^ +(-., )?(--[a-z-]+).*/\2/p' <<<"$options")"
    else
        # The usage line: "Usage: sicp2mqtt COMMAND [OPTIONS] FIRST SECOND..."
        read -r _ _ _ _ first second _ <<<"$help"
        for ((i = 2; i < cword; i++)); do
            [[ ${words[i]} == -* ]] || _sicp2mqtt_takes_value "${words[i - 1]}" || first=${second:-$first}
        done
        _sicp2mqtt_value "$program" "${first//[][]/}"
    fi
}

complete -F _sicp2mqtt sicp2mqtt
