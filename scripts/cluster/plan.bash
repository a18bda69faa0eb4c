# Divides the files into sort jobs. It needs only their sizes and first bytes, so this machine
# never reads the input.
# shellcheck shell=bash disable=SC2154 # qxsort-cluster sets the options

first_bytes() {
    od -An -tx1 -N4 "$1" | tr -d ' '
}

refuse_decoding() {
    local file
    for file in "${files[@]}"; do
        [[ $encoding == raw || (-z $encoding && ! $(first_bytes "$file") =~ ^(efbbbf|fffe|feff|0000feff)) ]] ||
            die "'$file' needs decoding, which the hosts can do only in a UTF-8 locale; use such a locale"
    done
}

# Prints the offset of a file's first line, which follows any UTF-8 byte-order mark. It fails for a
# file that must be decompressed or decoded, since a job cannot start in the middle of that.
start_of_text() {
    [[ $encoding != raw ]] || { echo 0 && return; }
    [[ -z $encoding ]] || return
    case $(first_bytes "$1") in
    1f8b* | 28b52ffd | 5?2a4d18 | fd377a58 | 425a68* | fffe* | feff* | 0000feff) return 1 ;;
    efbbbf*) echo 3 ;;
    *) echo 0 ;;
    esac
}

# With two jobs for each host, a fast host can take work from a slow one. More jobs would mean more
# runs in which each merge has to find its range.
default_block() {
    local stamp total=0
    for stamp in "${stamps[@]}"; do total=$((total + ${stamp%% *})); done
    total=$((total / ${#hosts[@]} / 2 + 1))
    echo $((total < 64 << 10 ? 64 << 10 : total > 1 << 30 ? 1 << 30 : total))
}

# Prints the plan as shell variables, which are arrays with an element for each job:
#   job_first, job_last  the indexes of its first and last file
#   job_start, job_end   empty if it takes whole files; otherwise it takes those lines of one large
#                        file that start between these two byte offsets
# Small files share a job, unless the header has several lines. A short first file might then hold
# only a part of that header.
make_plan() {
    local most=${block:-$(default_block)} most_files=$((header_lines > 1 ? 1 : 64)) room=0
    local i size start piece pieces part_count=${parts:-${#hosts[@]}}
    local job_first=() job_last=() job_start=() job_end=()
    for i in "${!files[@]}"; do
        size=${stamps[i]%% *}
        if ((size > most)) && start=$(start_of_text "${files[i]}"); then
            pieces=$(((size + most - 1) / most)) room=0
            for ((piece = 0; piece < pieces; piece++)); do
                job_first+=("$i") job_last+=("$i") job_start+=("$start")
                start=$((piece + 1 == pieces ? size : start + size / pieces))
                job_end+=("$start")
            done
        elif ((room > size && i - job_first[-1] < most_files)); then
            job_last[-1]=$i room=$((room - size))
        else
            job_first+=("$i") job_last+=("$i") job_start+=('') job_end+=('') room=$((most - size))
        fi
    done
    declare -p part_count job_first job_last job_start job_end
}
