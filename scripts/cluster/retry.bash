# Runs the jobs of a phase on the hosts, in rounds, until all are done. parallel's own --retries
# does not serve: a host that is down fails at once, so it is always free to take the next job, and
# a few such hosts would use up the tries of every job.
# shellcheck shell=bash disable=SC2154 # qxsort-cluster sets the options

declare -A warned_of

# Runs each job once, and prints a line with its number, host and exit status: try_once PHASE JOB...
# The script's path is given as an argument, since parallel expands {} only in the command itself.
try_once() (
    exec {lock}>&- # a job that outlives this command must not hold the lock
    cd "$work/messages" || exit
    rm -f log
    printf '%s\n' "${trusted[@]}" > hosts
    printf '%s\0' "$work/job" > script
    printf '%s\0' "${@:2}" > numbers
    parallel --plain --will-cite --quote --null --jobs 1 --sshloginfile ./hosts --tmpdir . --joblog log \
        --results './{2}' bash '{1}' "$1" '{2}' :::: script numbers < /dev/null > /dev/null 2> said || true
    grep -qs '^[0-9]' log || die "parallel failed: $(< said)"
    awk -F '\t' 'NR > 1 { n = split($NF, words, " "); print words[n] "\t" $2 "\t" ($8 ? 128 + $8 : $7) }' log
)

# list_pending PHASE COUNT
list_pending() {
    local job
    for ((job = 0; job < $2; job++)); do [[ -d $work/$1/$job ]] || echo "$job"; done
}

# Takes these hosts out of $trusted, where they may have a prefix such as 4/. If that leaves no
# host, or removes none, it trusts all hosts again and fails.
distrust() {
    local login host others=()
    for login in "${trusted[@]}"; do
        for host; do [[ $login != "$host" && $login != */"$host" ]] || continue 2; done
        others+=("$login")
    done
    ((${#others[@]} > 0 && ${#others[@]} < ${#trusted[@]})) && trusted=("${others[@]}") && return
    trusted=("${hosts[@]}")
    return 1
}

# run_jobs PHASE COUNT
# A host that fails is left out for the rest of the phase. The failure counts as one of the job's
# tries only if no other host is left, or if the status is 2. That status comes from the job itself,
# so the input may be at fault and not the host.
run_jobs() {
    local phase=$1 count=$2 trusted=("${hosts[@]}") tries=() pending outcomes failures others_left job host status
    local -A failed
    while mapfile -t pending < <(list_pending "$phase" "$count") && ((${#pending[@]})); do
        outcomes=$(try_once "$phase" "${pending[@]}")
        ls "$work/$phase" > /dev/null # this makes NFS refresh its cached view of the directory
        failures='' failed=()
        while IFS=$'\t' read -r job host status; do
            if [[ -d $work/$phase/$job ]]; then
                name_of "$host" > "$work/$phase/$job/host"
            else
                failures+=$job$'\t'$host$'\t'$status$'\n' failed[$host]="$job $status"
            fi
        done <<< "$outcomes"
        [[ -n $failures ]] || continue

        distrust "${!failed[@]}" && others_left=yes || others_left=''
        while IFS=$'\t' read -r job host status; do
            [[ $status != 2 && -n $others_left ]] || ((++tries[job] < retries)) ||
                die "$(name_of "$host"): $(explain_failure "$work/messages/$job.err" "$status");" \
                    "repeat the command to resume, but remove '$directory' first if you change an input or the order"
        done <<< "${failures%$'\n'}"
        for host in "${!failed[@]}"; do
            read -r job status <<< "${failed[$host]}"
            [[ -z $quiet && -n $others_left && -z ${warned_of[$host]-} ]] || continue
            say "warning: $(name_of "$host"): $(explain_failure "$work/messages/$job.err" "$status");" \
                "other hosts take over"
            warned_of[$host]=yes
        done
    done
}
