# With --output-dir: the hosts sort stretches of the files into runs, pivots are drawn here from
# their samples, and the hosts merge one range of all runs into each part.
#
# All state is in DIR/.work. What is there is whole, as it gets its name by a rename:
#   call, plan        what was asked for, and how the files are shared out
#   job, settings     the script that the hosts run, and its variables
#   sort/N, merge/N   the folder of a job that is done, with its lines and their count
#   pivots            the bounds between the parts
# shellcheck shell=bash disable=SC2154 # qxsort-cluster sets the options

# shellcheck source=scripts/cluster/plan.bash
source "$library/plan.bash"
# shellcheck source=scripts/cluster/hosts.bash
source "$library/hosts.bash"

check_call() {
    ((${#writing[@]} == 0)) || die "${writing[0]} and --output-dir exclude each other; give one"
    [[ $parts =~ ^([1-9][0-9]{0,4})?$ ]] || die "--parts cannot be '$parts'; give a number from 1 to 99999"
    [[ $retries =~ ^[1-9][0-9]{0,3}$ ]] || die "--retries cannot be '$retries'; give a number from 1 to 9999"
    [[ -z $block ]] || block=$(bytes_in "$block") || die "--block must be a size, such as 500M or 2G"
    # Links stay as they are, as they may lead elsewhere on each host.
    [[ $directory == /* ]] || directory=$PWD/$directory
    local i
    for i in "${!files[@]}"; do
        [[ ${files[i]} != - && -f ${files[i]} ]] ||
            die "the hosts cannot read '${files[i]}'; with --output-dir, name files that they share"
        [[ ${files[i]} == /* ]] || files[i]=$PWD/${files[i]}
    done
    mapfile -t stamps < <(stat -Lc '%s %Y' -- "${files[@]}")
    ((${#stamps[@]} == ${#files[@]})) || die "a file has vanished; sort them when nothing changes them"
    ! has_other_charset || refuse_decoding
}

# A later call may go on only if it would give the same result.
describe_call() {
    printf '%s\0' "${order[@]}" "${reducing[@]}" "$header_lines" "$encoding" "$parts" "$block" "${locale[@]}" \
        "${files[@]}" "${stamps[@]}" | sha256sum | cut -c-32
}

list_parts() {
    find "$directory/" -maxdepth 1 -name 'part-*' -printf '%f %s\n' | LC_ALL=C qxsort
}

exit_if_complete() {
    [[ -e $directory/_SUCCESS ]] || return 0
    [[ $(grep -v '^lines ' "$directory/_SUCCESS") == "call $call"$'\n'"$(list_parts)" ]] ||
        die "'$directory' holds another result, or its parts have changed; remove it, or name another --output-dir"
    rm -rf "$work"
    exit 0
}

open_directory() {
    mkdir -p -- "$directory" || die "name an --output-dir that can be written"
    work=$directory/.work call=$(describe_call)
    exit_if_complete
    [[ -e $work/call || -z $(list_parts) ]] || die "'$directory' has parts already; remove them, or name another --output-dir"
    mkdir -p "$work"/{sort,merge,unfinished,messages}

    # Some cluster file systems have no locks, and must do without.
    local status=0
    exec {lock}> "$work/lock"
    flock --nonblock --conflict-exit-code=3 "$lock" 2> /dev/null || status=$?
    ((status != 3)) || die "another call is at work in '$directory'; wait for it, or name another --output-dir"

    [[ -e $work/plan && -e $work/call && $(< "$work/call") == "$call" ]] && return
    [[ -z $(ls "$work/sort") ]] ||
        die "'$directory' holds an unfinished sort with other files or options; repeat those, or remove it"
    make_plan | store plan
    echo "$call" | store call
}

# store NAME
store() {
    cat > "$work/unfinished/$1"
    mv "$work/unfinished/$1" "$work/$1"
}

brief_hosts() {
    store job < "$library/job"
    declare -p order reducing sorting spilling program locale header_lines zero encoding files stamps \
        part_count job_first job_last job_start job_end | store settings
}

# A crash may have cut a file short.
forget_damaged() {
    local folder
    for folder in "$work"/{sort,merge}/*; do
        [[ ! -d $folder || (-s $folder/size && $(stat -c %s "$folder/lines" 2> /dev/null) == $(< "$folder/size")) ]] ||
            rm -rf "$folder"
    done
}

# Each job has met the same kinds of trouble, so each piece of advice is given once.
pass_on_warnings() {
    local job
    [[ -z $quiet ]] || return 0
    for job in "${!job_first[@]}"; do cat "$work/sort/$job/warnings"; done | awk -F '; ' '!seen[$NF]++' >&2
}

# The first header goes on top of all. A host that lacks the locale shows in its sample.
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
        die "$host sorts otherwise than this machine; check that it has this locale"
    done
}

compare() {
    qxsort --quiet --encoding=raw --header="$header_lines" "${order[@]}" "$@"
}

# A line of a sample stands for an even share of its run's bytes, so no part can exceed the mean by
# more than two such shares of all runs. A pivot must fit into an argument.
choose_pivots() {
    local runs=("${!job_first[@]}") header_lines # as many as there really are
    header_lines=$(grep -ac ${zero:+-z} '' "$work/header") || true
    runs=("${runs[@]/#/$work/sort/}")
    # shellcheck disable=SC2016 # Perl expands it
    { cat "$work/header" && printf '%s/sample\0' "${runs[@]}" | xargs -0 cat; } | compare |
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
            }' -- "$zero" "$part_count" "${runs[@]}" > "$work/unfinished/pivots" ||
        die "the sample cannot be sorted, so neither can the files"
    mv "$work/unfinished/pivots" "$work/pivots"
}

# lines_of PHASE
lines_of() {
    find "$work/$1" -name count -exec cat {} + | awk '{ sum += $1 } END { printf "%.0f\n", sum }'
}

# The parts get their names only once all lines are accounted for.
publish() {
    local sorted merged part
    sorted=$(lines_of sort) merged=$(lines_of merge)
    if ((merged != sorted)); then
        rm -rf "$work"/merge/*
        die "the hosts merged $merged of $sorted lines, so '$directory' is not complete; call again to merge anew"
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

# The tools that fail have said why.
trap '(($? == 0)) || exit 2' EXIT
check_call
list_hosts
open_directory
# shellcheck source=/dev/null
source "$work/plan"
brief_hosts
forget_damaged

run_jobs sort "${#job_first[@]}"
if [[ ! -e $work/pivots ]]; then
    pass_on_warnings
    inspect_runs
    choose_pivots
fi
run_jobs merge "$part_count"
publish
