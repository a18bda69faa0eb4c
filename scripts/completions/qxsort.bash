# Completions for bash.
# shellcheck shell=bash

_qxsort() {
    local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD - 1]} choices=
    # Bash cuts --option=value into three words.
    [[ $option == = ]] && option=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $word == = ]] && word=

    case $option in
    --sort) choices='date duration general-numeric hex human-numeric ip length list month number numeric
        random semver size version' ;;
    --records) choices='4 paragraphs' ;;
    --date-order) choices='dmy mdy ymd' ;;
    --check) choices='diagnose-first quiet silent' ;;
    -X | --method) choices='merge merge-bu heap heap-bits' ;;
    --base) choices='none insertion mergeinsertion' ;;
    --count) choices='json' ;;
    --tally) choices='most' ;;
    --sample) choices='sqrt 1 3 5 21' ;;
    --encoding) choices='raw UTF-16LE UTF-16BE CP1252 ISO-8859-1' ;;
    esac
    # These take their value only after an equals sign.
    [[ $option == --@(check|count|tally) && ${COMP_WORDS[*]:COMP_CWORD-1:2} != *=* ]] && choices=
    [[ $word == -* ]] && choices='
        --json --records= --date-format= --list= --list-from=
        --aligned --comments --compare-program= --date-order= --footer --from= --before=
        --alpha= --base= --batch-size= --buffer-size= --check --compress-program= --count --csv
        --debug --decimal-comma --decimal-point --dictionary-order --encoding= --field-separator=
        --files0-from= --general-numeric-sort --header --help --human-numeric-sort --ignore-case
        --ignore-leading-blanks --ignore-nonprinting --key= --loose-numbers --merge --method=
        --month-sort --numeric-sort --output= --parallel= --predict= --progress --quiet
        --random-sort --random-source= --reverse --sample= --seed= --skew= --sort= --stable --tally
        --per= --quantiles= --piece= --drop-header --manifest= --index=
        --temporary-directory= --top= --unique --verify --version --version-sort --zero-terminated'

    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
    [[ ${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2> /dev/null
    return 0
}

complete -o default -F _qxsort qxsort
