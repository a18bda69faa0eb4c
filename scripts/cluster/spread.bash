# Sorts with --output-dir. The hosts sort blocks of the files into runs, this machine chooses
# splitters from samples of the runs, and the hosts merge one range of all runs into each part.
#
# All state is in DIR/.work. Whatever a resumed sort relies on is written in unfinished/ and then
# renamed, so it is either complete or absent:
#   call, plan        a hash of the options and the files' stamps; how the files are divided
#   job, settings     the script that the hosts run, and its variables
#   sort/N, merge/N   the folder of a finished job, with its lines and their count
#   splitters         the lines at which the second and later parts start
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
    ((${#writing[@]} == 0)) || die "${writing[0]} and --output-dir exclude each other; give one"
    [[ $parts =~ ^([1-9][0-9]{0,4})?$ ]] || die "--parts cannot be '$parts'; give a number from 1 to 99999"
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
# of an earlier one. --verify is part of it, so that unverified work never passes as verified.
describe_call() {
    printf '%s\0' "${order[@]}" "${reducing[@]}" "$header_lines" "$encoding" "$parts" "$block" "${locale[@]}" \
        "${verifying[@]}" "${files[@]}" "${stamps[@]}" | sha256sum | cut -c-32
}

list_parts() {
    find "$directory/" -maxdepth 1 -name 'part-*' -printf '%f %s\n' | LC_ALL=C qxsort
}

exit_if_complete() {
    [[ -e $directory/_SUCCESS ]] || return 0
    [[ $(grep -v '^lines ' "$directory/_SUCCESS") == "call $call"$'\n'"$(list_parts)" ]] ||
        die "'$directory' holds another result: the files, the options or its parts have changed;" \
            "remove it, or name another --output-dir"
    rm -rf "$work"
    exit 0
}

open_directory() {
    mkdir -p -- "$directory" || die "name an --output-dir that can be written"
    work=$directory/.work call=$(describe_call)
    exit_if_complete
    [[ -e $work/call || -z $(list_parts) ]] || die "'$directory' has parts already; remove them, or name another --output-dir"
    mkdir -p "$work"/{sort,merge,unfinished,messages}

    # Some cluster file systems have no locks, so only a lock that another process holds is an error.
    local status=0
    exec {lock}> "$work/lock"
    flock --nonblock --conflict-exit-code=3 "$lock" 2> /dev/null || status=$?
    ((status != 3)) || die "another qxsort-cluster is working in '$directory'; wait for it, or name another --output-dir"

    [[ -e $work/plan && -e $work/call && $(< "$work/call") == "$call" ]] && return
    [[ -z $(ls "$work/sort") ]] ||
        die "'$directory' holds an unfinished sort with other options, or of other or changed files;" \
            "repeat the first command, or remove the directory"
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
    declare -p order reducing sorting spilling verifying program locale header_lines zero encoding quiet files stamps \
        part_count job_first job_last job_start job_end | store settings
}

# A crash may have cut the lines of a finished job short. That job then runs again.
forget_damaged() {
    local folder
    for folder in "$work"/{sort,merge}/*; do
        [[ ! -d $folder || (-s $folder/size && $(stat -c %s "$folder/lines" 2> /dev/null) == $(< "$folder/size")) ]] ||
            rm -rf "$folder"
    done
}

# Many jobs give the same warning, so only the first with each piece of advice is shown.
# Under --quiet the hosts' qxsort has left out all but those that must never be hidden.
pass_on_warnings() {
    local job
    for job in "${!job_first[@]}"; do cat "$work/sort/$job/warnings"; done | awk -F '; ' '!seen[$NF]++' >&2
}

# Keeps the first header for the top of the result, and checks that each sample is in this machine's
# order, which reveals a host whose locale differs.
inspect_runs() {
    local job run host
    : > "$work/header"
    for job in "${!job_first[@]}"; do
        run=$work/sort/$job
        [[ -s $work/header ]] || cp "$run/header" "$work/header"
        cat "$run/header" "$run/sample" > "$work/unfinished/sample"
        ! compare -C "$work/unfinished/sample" || continue
        host=$(< "$run/host")
        rm -rf "$run"
        die "$host sorts in another order than this machine; check that it has this locale"
    done
}

compare() {
    qxsort --quiet --encoding=raw --header="$header_lines" "${order[@]}" "$@"
}

# Sorts the samples and cuts them into ranges of equal weight. A sample line weighs its run's bytes
# divided by the number of lines in that run's sample. A splitter is thus off by at most one such
# weight in each run, and a part by twice that. Splitters reach qxsort as arguments, so a line that
# has a NUL or is very long cannot be one.
choose_splitters() {
    local runs=("${!job_first[@]}") header_lines # the input may have fewer than --header asks for
    header_lines=$(grep -ac ${zero:+-z} '' "$work/header") || true
    runs=("${runs[@]/#/$work/sort/}")
    # shellcheck disable=SC2016 # Perl expands it
    { cat "$work/header" && printf '%s/sample\0' "${runs[@]}" | xargs -0 cat; } | compare "${verifying[@]}" |
        tail ${zero:+-z} -n "+$((header_lines + 1))" | perl -e '
            my ($zero, $parts, @runs) = @ARGV;
            $/ = "\0" if $zero;
            my (%weight, $total, $passed);
            for my $run (@runs) {
                open my $sample, "<", "$run/sample" or die "$run/sample: $!\n";
                open my $size, "<", "$run/size" or die "$run/size: $!\n";
                my @lines = <$sample>;
                my $bytes = <$size>;
                $weight{$_} += $bytes / @lines for @lines;
                $total += $bytes if @lines;
            }
            my $part = 1;
            while (my $line = <STDIN>) {
                my $weight = delete $weight{$line} // next;
                chop $line;
                for (; $part < $parts && $passed + $weight / 2 > $total * $part / $parts; $part++) {
                    last if $line =~ /\0/ || length $line > 100000;
                    print "$line\0";
                }
                $passed += $weight;
            }' -- "$zero" "$part_count" "${runs[@]}" > "$work/unfinished/splitters" ||
        die "the sample of the files cannot be sorted, so no parts are written"
    mv "$work/unfinished/splitters" "$work/splitters"
}

# Prints how many lines the jobs of a phase have counted: lines_of PHASE
lines_of() {
    find "$work/$1" -name count -exec cat {} + | awk '{ sum += $1 } END { printf "%.0f\n", sum }'
}

# The parts get their names only once all lines are accounted for.
publish() {
    local sorted merged part
    sorted=$(lines_of sort) merged=$(lines_of merge)
    if ((merged != sorted)); then
        rm -rf "$work"/merge/*
        die "the hosts merged $merged of $sorted lines, so '$directory' is not complete; repeat the command to merge again"
    fi
    for ((part = 0; part < part_count; part++)); do
        mv "$work/merge/$part/lines" "$(printf '%s/part-%05d' "$directory" "$part")"
    done
    printf 'call %s\nlines %s\n%s\n' "$call" "$sorted" "$(list_parts)" > "$work/unfinished/_SUCCESS"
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
store_job_script
forget_damaged

run_jobs sort "${#job_first[@]}"
check_files_unchanged
if [[ ! -e $work/splitters ]]; then
    pass_on_warnings
    inspect_runs
    choose_splitters
fi
run_jobs merge "$part_count"
publish
