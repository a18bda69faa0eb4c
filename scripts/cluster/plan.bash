# Shares the files out as jobs, by their sizes and first bytes alone.
# shellcheck shell=bash disable=SC2154 # qxsort-cluster sets the options

# As parallel reads it: k is 1000, and K and Ki are 1024.
bytes_in() {
    [[ $1 =~ ^([1-9][0-9]{0,14})([kmgt]?|[KMGT]i?)$ ]] || return
    local number=${BASH_REMATCH[1]} unit=${BASH_REMATCH[2]%i}
    [[ $unit == [A-Z] ]] && unit+=i
    numfmt --from=auto "$number${unit^}" 2> /dev/null
}

first_bytes() {
    od -An -tx1 -N4 "$1" | tr -d ' '
}

refuse_decoding() {
    local file
    for file in "${files[@]}"; do
        [[ $encoding == raw || (-z $encoding && ! $(first_bytes "$file") =~ ^(efbbbf|fffe|feff|0000feff)) ]] ||
            die "'$file' would be decoded, which takes a UTF-8 locale on a cluster; use one"
    done
}

# Where the text of a file starts, if that can be read from any line on: it is not packed or decoded.
start_of_text() {
    [[ $encoding != raw ]] || { echo 0 && return; }
    [[ -z $encoding ]] || return
    case $(first_bytes "$1") in
    1f8b* | 28b52ffd | 5?2a4d18 | fd377a58 | 425a68* | fffe* | feff* | 0000feff) return 1 ;;
    efbbbf*) echo 3 ;;
    *) echo 0 ;;
    esac
}

# Two jobs a host even out their speeds. More would make more runs for each part to search.
default_block() {
    local stamp total=0
    for stamp in "${stamps[@]}"; do total=$((total + ${stamp% *})); done
    total=$((total / ${#hosts[@]} / 2 + 1))
    echo $((total < 64 << 10 ? 64 << 10 : total > 1 << 30 ? 1 << 30 : total))
}

# A job has the whole files from job_first to job_last; or, with a job_end, the lines of one file
# that start between two offsets. Only a header of one line is sure to be whole in the first file.
make_plan() {
    local most=${block:-$(default_block)} most_files=$((header_lines > 1 ? 1 : 64)) room=0
    local i size start piece pieces part_count=${parts:-${#hosts[@]}}
    local job_first=() job_last=() job_start=() job_end=()
    for i in "${!files[@]}"; do
        size=${stamps[i]% *}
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
