# Says why an option of qxsort does not work on the cluster.
# shellcheck shell=bash

# Ends the program if the cluster has a reason not to take this option. Otherwise it does nothing.
refuse() {
    local reason
    case $1 in
    -R | --random-sort | --random-source | --sort=random | 'the key letter R')
        reason='each host would shuffle differently' ;;
    --csv) reason='a file cannot be cut at a line end that may be quoted' ;;
    --aligned) reason='each job would find the columns from other rows' ;;
    --comments | --footer) reason='the jobs can keep only a header of N lines out of the sort' ;;
    --compare-program) reason='checking the runs would ask each question again' ;;
    -c | -C | --check | -m | --merge) reason='it needs one pass and no sort, so more hosts would not help' ;;
    --piece | --from | --before | --manifest | --index) reason='the jobs use it to divide the work among them' ;;
    --files0-from) reason='the names must fit into a command line' ;;
    --debug | --progress | --count | --predict) reason='it reports on a single process' ;;
    -X | --method | --alpha | --base | --sample | --seed | --skew) reason='the jobs always run the fastest variant' ;;
    *) return 0 ;;
    esac
    die "$1 is not available, as $reason; leave it out, or use qxsort"
}

# Whether a key has the order random, or R among the letters after its positions or after a colon.
is_random_key() {
    local letters='[bdfgiMhnNRrV]*' positions='[-+ 0-9.,bdfgiMhnNRrV]*'
    [[ $1 =~ :random(:$letters)?$|:${letters}R$letters$|^[-+\ ]*[0-9]${positions}R$positions$ ]]
}

# Ends the program over the first complaint of getopt, which is in English: refuse_call COMPLAINTS
refuse_call() {
    local complaint=${1%%$'\n'*}
    [[ ! $complaint =~ "unrecognized option '"(--[^=\']*) ]] || refuse "${BASH_REMATCH[1]}"
    [[ ! $complaint =~ "invalid option -- '"(.) ]] || refuse "-${BASH_REMATCH[1]}"
    die "${complaint#getopt: }; see --help"
}
