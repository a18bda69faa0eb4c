# Lists the hosts, and puts their failures into words.
# shellcheck shell=bash disable=SC2154 # qxsort-cluster sets the options

# Sets $hosts. As in parallel, a comma separates two hosts, unless it is doubled or escaped.
list_hosts() {
    local host
    mapfile -t hosts < <(printf '%s\n' "${logins[@]}" "${listed_hosts[@]}" |
        sed -E 's/\\,|,,/\x01/g; s/,/\n/g; s/\x01/,,/g' | sed -E 's/^\s+|\s+$//g; /^(#|$)/d')
    ((${#hosts[@]})) || die "no hosts; name them with --sshlogin"
    for host in "${hosts[@]}"; do
        # parallel would read more hosts from standard input, where the lines to sort may be.
        [[ $host != - ]] || die "'-' is not a host; use --sshloginfile=- to read hosts from standard input"
    done
}

name_of() {
    [[ $1 == : ]] && echo 'this machine' || echo "host $1"
}

# Prints a job's first messages as one line, without warnings: explain_failure MESSAGE-FILE STATUS
explain_failure() {
    local said
    said=$(tr -d '\r\0' < "$1" | grep -av ': warning: ' | head -n 3 | paste -sd ' ') || true
    case $said in
    *"/.work/job: No such file"*) echo "it cannot see '$directory', which must have that path on all hosts" ;;
    '')
        case $2 in
        137) echo "the job was killed; if memory ran out, give a smaller -S" ;;
        *) echo "the job ended with status $2 and no message" ;;
        esac
        ;;
    *) echo "$said" ;;
    esac
}
