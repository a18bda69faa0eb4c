# Runs jobs on the hosts until all are done. parallel's own --retries will not do: a host that is
# down fails at once and so is always free, and a few of those would use up every job's tries.
# shellcheck shell=bash disable=SC2154 # qxsort-cluster sets the options

declare -A warned_of

# As in parallel, commas part hosts, and a doubled or escaped comma is one of a host's own.
list_hosts() {
    mapfile -t hosts < <(printf '%s\n' "${logins[@]}" "${listed_hosts[@]}" |
        sed -E 's/\\,|,,/\x01/g; s/,/\n/g; s/\x01/,,/g' | sed -E 's/^\s+|\s+$//g; /^$/d')
    ((${#hosts[@]})) || die "no hosts; name them with --sshlogin"
}

# Prints the job, host and exit status of each: try_once PHASE JOB...
try_once() (
    exec {lock}>&- # or a job that outlives this call would hold it
    cd "$work/messages" || exit
    rm -f log
    printf '%s\n' "${trusted[@]}" > hosts
    printf '%s\0' "$work/job" > script
    printf '%s\0' "${@:2}" > numbers
    parallel --plain --will-cite --quote --null --jobs 1 --sshloginfile ./hosts --tmpdir . --joblog log \
        --results './{2}' bash '{1}' "$1" '{2}' :::: script numbers < /dev/null > /dev/null 2> said || true
    grep -qs '^[0-9]' log || die "parallel failed: $(< said)"
    awk -F '\t' 'NR > 1 { n = split($NF, words, " "); print words[n] "\t" $2 "\t" $7 }' log
)

# list_pending PHASE COUNT
list_pending() {
    local job
    for ((job = 0; job < $2; job++)); do [[ -d $work/$1/$job ]] || echo "$job"; done
}

# Leaves out the hosts that these logins name. False, with all trusted anew, if that leaves none.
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

# A host that fails is left out for the rest of the phase. That costs a job a try only if no other
# host is left, or if the status is 2: the job's own, and so perhaps the fault of the input.
run_jobs() {
    local phase=$1 count=$2 trusted=("${hosts[@]}") tries=() pending outcomes failures others_left job host status
    local -A failed
    while mapfile -t pending < <(list_pending "$phase" "$count") && ((${#pending[@]})); do
        outcomes=$(try_once "$phase" "${pending[@]}")
        ls "$work/$phase" > /dev/null # which makes NFS look anew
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
                die "$(name_of "$host"): $(explain "$job" "$status"); the same call goes on from here"
        done <<< "${failures%$'\n'}"
        for host in "${!failed[@]}"; do
            read -r job status <<< "${failed[$host]}"
            [[ -z $quiet && -n $others_left && -z ${warned_of[$host]-} ]] || continue
            say "warning: $(name_of "$host"): $(explain "$job" "$status"); others take over"
            warned_of[$host]=yes
        done
    done
}

name_of() {
    [[ $1 == : ]] && echo 'this machine' || echo "host $1"
}

# explain JOB STATUS
explain() {
    local said
    said=$(tr -d '\r\0' < "$work/messages/$1.err" | grep -v ': warning: ' | head -n 3 | paste -sd ' ') || true
    case $said in
    *"/.work/job: No such file"*) echo "it does not see '$directory', which must have that name on all hosts" ;;
    '') echo "the job ended without a word, with status $2" ;;
    *) echo "$said" ;;
    esac
}
