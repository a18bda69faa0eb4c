# Sorts without --output-dir, on hosts that share no files. This machine reads the input, and
# parallel cuts it into blocks and sends each to a host. What a host sends back is a sorted run.
# If all runs are in order and no byte is missing, qxsort merges them here and writes the result.
#
# The temporary directory $work holds:
#   hosts, log          the hosts for parallel, and its record of the jobs
#   runs/N, runs/N.err  the output and the messages of job N, counted from 1
#   list, decoded-list  the file of --list-from
#   warnings            what qxsort said as it read the latest file
#   sent, size          a pipe with a copy of all that is sent, and the number of those bytes
# shellcheck shell=bash disable=SC2154 # qxsort-cluster sets the options

# shellcheck source=scripts/cluster/output.bash
source "$library/output.bash"

# Writes the lines of all files. A merge of one file copies it: decompressed, decoded, and with its
# last line complete. Its warnings are passed on, except the one that the file is not sorted.
read_input() {
    local file
    for file in "${files[@]}"; do
        qxsort -m "${for_input[@]}" -- "$file" 2>&1 >&3 | sed '/; leave out -m$/d' |
            tee "$work/warnings" >&2 || return
        check_read_whole "$file" "$work/warnings" || return
    done 3>&1
}

# Prints its arguments as words that any POSIX shell reads back unchanged.
quote() {
    local word quoted_apostrophe="'\\''"
    for word; do printf "'%s' " "${word//\'/"$quoted_apostrophe"}"; done
}

# Prints the shell script that sorts a block on a host. It includes the list of --list-from.
# Where the result replaces an input, the sort is verified unasked, unless the host's qxsort is too
# old to know --verify.
# shellcheck disable=SC2016 # the hosts expand it
host_script() {
    local sort
    sort=$(quote "${program[@]}" --quiet --encoding="$run_encoding" "${order[@]}" "${run_key[@]}" "${sorting[@]}")
    echo "export $(quote "${locale[@]}"); verify=${verifying[*]}"
    [[ -z $replaced_stamp ]] || echo "$(quote "${program[@]}") --verify < /dev/null 2> /dev/null && verify=--verify"
    if [[ -n $list ]]; then
        echo "exec 4<&0; echo $(base64 -w 0 "$work/decoded-list") | base64 -d | $sort" '$verify --list-from=/dev/fd/3 3<&0 <&4'
    else
        echo "exec $sort" '$verify'
    fi
}

# In its command, parallel would expand {}, {#}, {= Perl =} and the like, even inside quotes. So
# the script, which has the user's words in it, travels in a variable.
sort_blocks() (
    QXSORT_JOB=$(host_script)
    export QXSORT_JOB
    cd "$work" || exit
    printf '%s\n' "${hosts[@]}" > hosts
    cutting=(--pipe --block "${block:-256M}" --recend '\n')
    ((${#zero[@]} == 0)) || cutting[-1]='\0'
    [[ -z $records ]] || cutting+=(-L "$records")
    # shellcheck disable=SC2016 # the hosts expand it
    parallel --plain --will-cite --quote "${cutting[@]}" --jobs 1 --retries "$retries" --sshloginfile ./hosts \
        --tmpdir . --joblog log --results 'runs/{#}' --env QXSORT_JOB sh -c 'eval "$QXSORT_JOB"' > /dev/null
)

# Says once for each host why a block failed there on its last try.
report_failed_hosts() {
    local job host status signal
    local -A reported
    [[ -e $work/log ]] || return 0
    while IFS=$'\t' read -r job host _ _ _ _ status signal _; do
        [[ ($status != 0 || $signal != 0) && -z ${reported[$host]-} ]] || continue
        reported[$host]=yes
        say "$(name_of "$host"): $(explain_failure "$work/runs/$job.err" $((signal ? 128 + signal : status)))"
    done < <(tail -n +2 "$work/log")
}

# Lists the runs in the order of the input, which -s and -u rely on, and checks them.
collect_runs() {
    local run received=0 sent
    sent=$(< "$work/size")
    runs=()
    while run=$work/runs/$((${#runs[@]} + 1)) && [[ -e $run ]]; do
        qxsort -C "${for_runs[@]}" "${run_key[@]}" "$run" ||
            die "a host sorts in another order than this machine; check that it has this locale"
        received=$((received + $(wc -c < "$run")))
        runs+=("$run")
    done
    ((received == sent)) || die "the hosts returned $received of $sent bytes, so nothing is written; check their qxsort"
}

merge() {
    qxsort -m "${for_runs[@]}" "${spilling[@]}" "${reducing[@]}" "${verifying[@]}" "${writing[@]}" "$@"
}

[[ -z $parts ]] || die "--parts needs --output-dir; add that, or leave out --parts"
((header_lines == 0)) || die "--header needs --output-dir; add that, or sort with qxsort"
[[ $records =~ ^[0-9]*$ ]] ||
    die "parallel cannot tell where these records end, and would cut through them; add --output-dir, or sort with qxsort"
list_hosts

temporary_directory=${TMPDIR:-/tmp}
((${#spilling[@]} == 0)) || temporary_directory=${spilling[-1]}
work=$(mktemp -d "$(realpath -m -- "$temporary_directory")/qxsort-cluster.XXXXXX") ||
    die "name a writable directory with -T"
trap 'status=$?; rm -rf "$work"; ((status == 0)) || exit 2' EXIT
mkdir "$work/runs"
mkfifo "$work/sent"

# The blocks are decoded already. Only a locale with another character set needs them converted.
[[ ${encoding:-raw} != raw ]] && has_other_charset && run_encoding=UTF-8 || run_encoding=raw
collect_options "$run_encoding"
[[ -z $list ]] || (($(wc -c < "$work/decoded-list") <= 32 << 10)) ||
    die "the list travels in the hosts' command line, which has room for 32 KiB of it; add --output-dir"

check_output
wc -c < "$work/sent" > "$work/size" &
counter=$!
if ! read_input | tee "$work/sent" | sort_blocks; then
    report_failed_hosts
    die "not all of the input was sorted, so nothing is written"
fi
wait "$counter"
collect_runs

if [[ -n $replaced_stamp ]]; then
    with_output_as_input merge - "${runs[@]}"
else
    # The list must not be empty, even if the input is.
    printf '%s\0' /dev/null "${runs[@]}" | merge --files0-from=-
fi
