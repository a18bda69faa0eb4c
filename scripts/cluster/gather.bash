# Without --output-dir: deals blocks of the input to the hosts, and merges here what comes back.
# shellcheck shell=bash disable=SC2154 # qxsort-cluster sets the options

[[ -z $parts ]] || die "--parts is for --output-dir; add that, or leave it out"
((header_lines == 0)) || die "--header is for --output-dir; add that, or sort with qxsort"

spool=${TMPDIR:-/tmp}
((${#spilling[@]} == 0)) || spool=${spilling[-1]}
work=$(mktemp -d "$(realpath -m -- "$spool")/qxsort-cluster.XXXXXX") || die "name a writable directory with -T"
trap 'rm -rf "$work"' EXIT
mkdir "$work/runs"
mkfifo "$work/sent"

transport=("${logins[@]/#/--sshlogin=}")
if ((${#listed_hosts[@]})); then
    printf '%s\n' "${listed_hosts[@]}" > "$work/hosts"
    transport+=(--sshloginfile ./hosts)
fi
[[ -n $zero ]] && record_end='\0' || record_end='\n'
[[ ${encoding:-raw} != raw ]] && has_other_charset && as_fed=--encoding=UTF-8 || as_fed=--encoding=raw

# Merging one file copies it: unpacked, decoded, with its last line complete, and with any warnings
# but the one that it is not sorted yet.
feed() {
    for file in "${files[@]}"; do
        qxsort -m "${order[@]}" "${reading[@]}" -- "$file" 2>&1 >&3 | sed '/; leave out -m$/d' >&2 || return
    done 3>&1
}

deal() (
    cd "$work" || exit
    parallel --plain --will-cite --quote --pipe --recend "$record_end" --block "${block:-256M}" --jobs 1 \
        --retries "$retries" --tmpdir . --results 'runs/{#}' "${transport[@]}" \
        env "${locale[@]}" "${program[@]}" --quiet "$as_fed" "${order[@]}" "${sorting[@]}" > /dev/null
)

wc -c < "$work/sent" > "$work/size" &
feed | tee "$work/sent" | deal || die "not every block was sorted, so nothing is written"
wait $!

runs=(/dev/null)
received=0
while run=$work/runs/${#runs[@]} && [[ -e $run ]]; do
    qxsort -C --quiet "$as_fed" "${order[@]}" "$run" || die "a host sorts otherwise; check that it has this locale"
    received=$((received + $(wc -c < "$run")))
    runs+=("$run")
done
((received == $(< "$work/size"))) || die "the hosts returned $received of $(< "$work/size") bytes, so nothing is written"

printf '%s\0' "${runs[@]}" |
    qxsort -m --quiet "$as_fed" "${order[@]}" "${spilling[@]}" "${reducing[@]}" "${writing[@]}" --files0-from=-
