# Divides the files into sort jobs. It needs only their sizes and first bytes, so this machine
# never reads the input.
# shellcheck shell=bash disable=SC2154 # qxsort-cluster sets the options

refuse_decoding() {
    local file start
    for file in "${files[@]}"; do
        start=$(od -An -tx1 -N4 "$file" | tr -d ' ')
        [[ $encoding == raw || (-z $encoding && ! $start =~ ^(efbbbf|fffe|feff|0000feff)) ]] ||
            die "'$file' needs decoding, which the hosts can do only in a UTF-8 locale; use such a locale"
    done
}

# A job cannot start in the middle of a record, or of a file that must be decompressed or decoded.
# qxsort knows which files those are, and reads next to nothing for so small a piece.
can_be_divided() {
    [[ -z $records ]] && qxsort -m --top=0 --piece=1/1000000000 "${zero[@]}" "${reading[@]}" -- "$1" 2> /dev/null
}

# Prints why one job has to merge the whole result, if it has to.
reason_for_one_part() {
    if [[ -n $records ]]; then
        echo "a merge cannot find its range in runs of --records"
    elif [[ -z $has_groups && ${reducing[*]} =~ --top|--quantiles|--tally= ]]; then
        echo "without --per, ${BASH_REMATCH[0]/%=/=most} needs the whole result in one place"
    fi
}

# Prints the plan as shell variables. The first three are arrays with an element for each job:
#   job_first, job_last  the indexes of its first and last file
#   job_piece            the K/N of --piece if it takes a piece of one large file, or else empty
#   part_count
#   sample_step          the bytes from one line of a sample to the next
#
# By default there are two jobs for each host, so that a fast host can take work from a slow one.
# More jobs would mean more runs in which each merge has to find its range. Small files share a job,
# unless the header has several lines. A short first file might then hold only a part of that header.
#
# The step is the same in all runs, so each line of a sample stands for as many bytes. A part can be
# too large by one step for each run, which this step keeps below a tenth of the mean part.
make_plan() {
    local i size total=0 most most_files=$((header_lines > 1 ? 1 : 64)) room=0 piece pieces
    local job_first=() job_last=() job_piece=() part_count=${parts:-${#hosts[@]}} sample_step
    [[ -z $(reason_for_one_part) ]] || part_count=1
    for size in "${stamps[@]%% *}"; do total=$((total + size)); done
    most=$((total / ${#hosts[@]} / 2 + 1))
    most=${block:-$((most < 64 << 10 ? 64 << 10 : most > 1 << 30 ? 1 << 30 : most))}
    for i in "${!files[@]}"; do
        size=${stamps[i]%% *}
        if ((size > most)) && can_be_divided "${files[i]}"; then
            pieces=$(((size + most - 1) / most)) room=0
            for ((piece = 1; piece <= pieces; piece++)); do job_first+=("$i") job_last+=("$i") job_piece+=("$piece/$pieces"); done
        elif ((room > size && i - job_first[-1] < most_files)); then
            job_last[-1]=$i room=$((room - size))
        else
            job_first+=("$i") job_last+=("$i") job_piece+=('') room=$((most - size))
        fi
    done
    sample_step=$((total / ${#job_first[@]} / (10 * part_count + 40) + 1))
    declare -p job_first job_last job_piece part_count sample_step
}
