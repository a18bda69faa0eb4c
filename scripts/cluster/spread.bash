# Sorts with --output-dir. The hosts sort pieces of the files into runs, this machine chooses
# splitters from samples of the runs, and the hosts merge one range of all runs into each part.
#
# All state is in DIR/.work. Whatever a resumed sort relies on is written in unfinished/ and then
# renamed, so it is either complete or absent:
#   call, plan          a hash of the options and the files' stamps; how the files are divided
#   job, settings       the script that the hosts run, and its variables
#   sort/N, merge/N     the folder of a finished job, with its lines and the totals of what it read
#   list, decoded-list  the file of --list-from
#   splitters           the lines at which the second and later parts start
# shellcheck shell=bash disable=SC2154 # qxsort-cluster sets the options

# shellcheck source=scripts/cluster/plan.bash
source "$library/plan.bash"
# shellcheck source=scripts/cluster/retry.bash
source "$library/retry.bash"

# Prints a line for each file, which changes whenever the file is written or replaced. The time of
# modification alone would not, as programs such as cp -p and rsync set it back.
stamp_files() {
    stat -Lc '%s %Y %.9Z %i' -- "${files[@]}"
}

check_files_unchanged() {
    [[ $(stamp_files) == "$(printf '%s\n' "${stamps[@]}")" ]] ||
        die "an input file has changed during the sort; remove '$directory', and sort when nothing writes to the files"
}

check_call() {
    ((${#writing[@]} == 0)) || die "-o and --output-dir exclude each other; give one"
    [[ $parts =~ ^([1-9][0-9]{0,4})?$ ]] || die "--parts cannot be '$parts'; give a number from 1 to 99999"
    [[ ${parts:-1} == 1 || -z $(reason_for_one_part) ]] || die "$(reason_for_one_part); leave out --parts"
    # Symbolic links are not resolved, as they may lead to a different place on each host.
    [[ $directory == /* ]] || directory=$PWD/$directory
    local i
    for i in "${!files[@]}"; do
        [[ ${files[i]} != - && -f ${files[i]} ]] ||
            die "the hosts cannot read '${files[i]}'; with --output-dir, name files that they share"
        [[ ${files[i]} == /* ]] || files[i]=$PWD/${files[i]}
    done
    mapfile -t stamps < <(stamp_files)
    ((${#stamps[@]} == ${#files[@]})) || die "an input file has vanished; sort when nothing changes the files"
    ! has_other_charset || refuse_decoding
}

# Prints a hash of all that decides the result. Only a command with the same hash may use the work
# of an earlier one: describe_call STAMP...
describe_call() {
    printf '%s\0' "${order[@]}" "${reducing[@]}" "$header_lines" "$encoding" "$parts" "$block" "${locale[@]}" \
        "${files[@]}" "$@" | sha256sum | cut -c-32
}

# Version 1.1 knew a file only by its size and the second of its last write.
describe_call_as_1_1() {
    local old_stamps=("${stamps[@]% * *}")
    describe_call "${old_stamps[@]}"
}

list_parts() {
    find "$directory/" -maxdepth 1 -name 'part-*' -printf '%f %s\n' | LC_ALL=C qxsort
}

# A result of version 1.1 counts only if no input has changed since it was written.
exit_if_complete() {
    local success=$directory/_SUCCESS expected=$call
    [[ -e $success ]] || return 0
    if ! grep -qx "call $call" "$success" && [[ -z $(find -H "${files[@]}" -cnewer "$success") ]]; then
        expected=$(describe_call_as_1_1)
    fi
    [[ $(grep -v '^lines ' "$success") == "call $expected"$'\n'"$(list_parts)" ]] ||
        die "'$directory' holds another result: the files, the options or its parts have changed;" \
            "remove it, or name another --output-dir"
    rm -rf "$work"
    exit 0
}

open_directory() {
    mkdir -p -- "$directory" || die "name an --output-dir that can be written"
    work=$directory/.work call=$(describe_call "${stamps[@]}" "$list")
    exit_if_complete
    [[ -e $work/call || -z $(list_parts) ]] || die "'$directory' has parts already; remove them, or name another --output-dir"
    mkdir -p "$work"/{sort,merge,unfinished,messages}

    # Some cluster file systems have no locks, so only a lock that another process holds is an error.
    local status=0
    exec {lock}> "$work/lock"
    flock --nonblock --conflict-exit-code=3 "$lock" 2> /dev/null || status=$?
    ((status != 3)) || die "another qxsort-cluster is working in '$directory'; wait for it, or name another --output-dir"
    # A job that was killed may have left a whole run there. One that still lives will fail, harmlessly.
    rm -rf "$work"/unfinished/* 2> /dev/null || true

    [[ -e $work/plan && -e $work/call && $(< "$work/call") == "$call" ]] && return
    if grep -qsx "$(describe_call_as_1_1)" "$work/call"; then
        [[ -n $quiet ]] || say "warning: version 1.1 began this sort, and its runs have no hashes; starting over"
        rm -rf "$work"/{sort,merge}/* "$directory"/part-*
    fi
    [[ -z $(ls "$work/sort") ]] ||
        die "'$directory' holds an unfinished sort with other options, or of other or changed files;" \
            "repeat the first command, or remove the directory"
    rm -f "$work/splitters"
    make_plan | store plan
    echo "$call" | store call
}

# Writes standard input to a file of the state, all or nothing: store NAME
store() {
    cat > "$work/unfinished/$1"
    mv "$work/unfinished/$1" "$work/$1"
}

store_job_script() {
    store job < "$library/job"
    declare -p for_input for_runs run_key reducing sorting spilling program locale header_lines zero records files \
        stamps job_first job_last job_piece sample_step | store settings
}

# A crash may have cut the lines of a finished job short. That job then runs again.
forget_damaged() {
    local folder size
    for folder in "$work"/{sort,merge}/*; do
        read -r _ _ _ size 2> /dev/null < "$folder/totals" || size=unknown
        [[ $(stat -c %s "$folder/lines" 2> /dev/null) == "$size" ]] || rm -rf "$folder"
    done
}

# Prints the path of one file from each sort job, in order, each ended by a NUL: list_from_sorts NAME
list_from_sorts() {
    local job
    for job in "${!job_first[@]}"; do printf '%s\0' "$work/sort/$job/$1"; done
}

# Many jobs give the same warning, so only the first with each piece of advice is shown.
# Under --quiet the hosts' qxsort has left out all but those that must never be hidden.
pass_on_warnings() {
    list_from_sorts warnings | xargs -0 cat | awk -F '; ' '!seen[$NF]++' >&2
}

# Checks that each sample is in this machine's order, which reveals a host whose locale differs.
# One merge checks them all, so a thousand runs need a thousand processes only to find the culprit.
inspect_runs() {
    local job run host
    ! list_from_sorts sample | qxsort -m --verify "${for_runs[@]}" "${run_key[@]}" --files0-from=- &> /dev/null || return 0
    for job in "${!job_first[@]}"; do
        run=$work/sort/$job
        ! qxsort -C "${for_runs[@]}" "${run_key[@]}" "$run/sample" || continue
        host=$(< "$run/host")
        rm -rf "$run"
        die "$host sorts in another order than this machine; check that it has this locale"
    done
}

# Writes the splitters, each ended by a NUL. They are the quantiles of all samples together. They
# reach qxsort as arguments, so a line that has a NUL or is very long cannot be one.
choose_splitters() {
    local quantiles line delimiter=$'\n'
    ((part_count > 1)) || return 0
    ((${#zero[@]} == 0)) || delimiter=''
    # No single argument may be longer than 128 KiB, so each names at most 1000 quantiles.
    mapfile -t quantiles < <(LC_ALL=C awk -v n="$part_count" \
        'BEGIN { for (i = 1; i < n; i++) printf "%s%.7f", i % 1000 == 1 ? "\n--quantiles=" : ",", i / n }')
    list_from_sorts sample | qxsort --verify --drop-header "${for_runs[@]}" "${run_key[@]}" --files0-from=- |
        LC_ALL=C sed "${zero[@]}" '/\x00/d' | qxsort -m --quiet --encoding=raw "${zero[@]}" "${quantiles[@]:1}" | {
        LC_ALL=C
        while IFS= read -rd "$delimiter" line; do ((${#line} > 100000)) || printf '%s\0' "$line"; done
    }
}

# Prints the lines, the bytes and the sum of hashes that the jobs of a phase have read: totals_of PHASE
totals_of() {
    local file lines bytes hash sums=(0 0 0)
    for file in "$work/$1"/*/totals; do
        read -r lines bytes hash _ < "$file"
        sums=($((sums[0] + lines)) $((sums[1] + bytes)) $((sums[2] + 0x$hash)))
    done
    echo "${sums[@]}"
}

# The parts get their names only if the merges have read the very lines that the sorts have read.
publish() {
    local sorted merged part
    sorted=$(totals_of sort) merged=$(totals_of merge)
    if [[ $merged != "$sorted" ]]; then
        rm -rf "$work"/merge/*
        die "the ${merged%% *} lines that the hosts merged are not the ${sorted%% *} that they sorted; repeat the" \
            "command to merge again, and if that fails too, a run is damaged, so remove '$directory'"
    fi
    for ((part = 0; part < part_count; part++)); do
        mv "$work/merge/$part/lines" "$(printf '%s/part-%05d' "$directory" "$part")"
    done
    printf 'call %s\nlines %s\n%s\n' "$call" "${sorted%% *}" "$(list_parts)" > "$work/unfinished/_SUCCESS"
    sync "$directory" "$work/unfinished/_SUCCESS"
    mv "$work/unfinished/_SUCCESS" "$directory"
    exec {lock}>&-
    rm -rf "$work"
}

# A program that fails has printed its own message, so only the status is left to set.
trap '(($? == 0)) || exit 2' EXIT
check_call
list_hosts
open_directory
# shellcheck source=/dev/null
source "$work/plan"
collect_options raw
store_job_script
forget_damaged

run_jobs sort "${#job_first[@]}"
check_files_unchanged
if [[ ! -e $work/splitters ]]; then
    pass_on_warnings
    inspect_runs
    choose_splitters > "$work/unfinished/splitters" || die "the samples cannot be sorted, so no parts are written"
    mv "$work/unfinished/splitters" "$work/splitters"
fi
run_jobs merge "$part_count"
publish
