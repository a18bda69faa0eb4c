# Gives -o the protection that it has in qxsort. The last merge writes the file, but it reads runs,
# so by itself it cannot tell that it replaces an input, or what kind of file that is. Therefore:
#   1. Before the sort, check_output lets qxsort replace a copy of the file, to see if it refuses.
#   2. It also refuses where qxsort would compress or encode the result, as the merge cannot.
#   3. with_output_as_input shows the file to the merge, which then verifies and syncs its result.
# A pipe cannot be checked in advance, so check_read_whole looks at qxsort's warnings about it.
# shellcheck shell=bash disable=SC2154 # qxsort-cluster sets the options

# As in qxsort, an empty file needs no protection, since it has nothing to lose.
output_has_content() {
    [[ -f $output && -s $output ]]
}

output_is_an_input() {
    local file
    output_has_content || return
    for file in "${files[@]}"; do
        [[ $file != - ]] || file=/dev/stdin
        [[ ! $file -ef $output ]] || return 0
    done
    return 1
}

# Whether this is a regular file that qxsort neither decompresses nor decodes. Either would change
# its first bytes, so this needs no list of formats.
is_plain_file() {
    local size
    [[ $1 != - && -f $1 ]] || return
    size=$(stat -Lc %s -- "$1")
    cmp -s -n $((size < 4096 ? size : 4096)) -- "$1" <(qxsort -m --quiet "${reading[@]}" -- "$1" 2> /dev/null)
}

# The copy has the file's name, so that a message names the right file.
replace_a_copy() (
    local name=${output##*/}
    [[ $name != - ]] || name=./-
    mkdir "$work/copy"
    cp --reflink=auto --no-preserve=mode -- "$output" "$work/copy/"
    cd "$work/copy" || exit
    qxsort -m --top=0 --quiet "${for_input[@]}" -o "$name" -- "$name"
    rm -- "$name"
)

# A change of mode or owner does not show in this, as qxsort carries that over.
stamp_of_output() {
    stat -Lc '%s %.9Y %i' -- "$output"
}

# Sets $replaced_stamp, which stays empty unless the result replaces an input.
check_output() {
    local file
    replaced_stamp=''
    if output_is_an_input; then
        replaced_stamp=$(stamp_of_output)
        if [[ ! $encoding =~ ^(raw|utf-?8)?$ ]] || ! is_plain_file "$output"; then
            die "'$output' is compressed, has a byte-order mark or is not UTF-8, and the cluster cannot write it" \
                "back that way; name another file with -o, or sort it with qxsort"
        fi
        replace_a_copy
    fi
    [[ $output =~ \.(gz|bgz|zst|xz|bz2)$ ]] || return 0
    for file in "${files[@]}"; do
        is_plain_file "$file" ||
            die "the cluster cannot compress '$output'; leave out -o, and pipe the result into a compressor"
    done
}

# A pipe may be fed from the file of -o, as in "cat f | ... -o f". So, like qxsort, this fails if a
# decompressor has ignored a part of one: check_read_whole INPUT FILE-OF-ITS-WARNINGS
check_read_whole() {
    local file=$1
    [[ $file != - ]] || file=/dev/stdin
    output_has_content && [[ ! -f $file ]] && grep -q 'may not have been read whole' "$2" || return 0
    say "'$output' is not overwritten, as that input may come from it; write to a new file"
    return 1
}

# Runs a command with the output file as its standard input, positioned at the end. To qxsort that
# is an input which the result replaces, but which adds no lines.
with_output_as_input() {
    [[ $(stamp_of_output) == "$replaced_stamp" ]] ||
        die "'$output' has changed during the sort, so it is not replaced; sort it when nothing writes to it"
    { dd bs=1 skip="${replaced_stamp%% *}" count=0 status=none && "$@"; } < "$output"
}
