#!/usr/bin/env bats
# The file of -o holds all its old content or all the new.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

prepare() {
    mkdir place
    numbers 100000 | tee old > place/f
    "$GNU_SORT" old > new
}

# Root may write anything, so these tests run as nobody, with a copy of the program within reach.
unprivileged() {
    cp "$BUILD/qxsort" .
    chmod 755 .
    if ((EUID == 0)); then
        setpriv --reuid=nobody --regid=nogroup --clear-groups ./qxsort "$@"
    else
        ./qxsort "$@"
    fi
}

@test "a file sorts and merges onto itself" {
    prepare
    qxsort -o place/f place/f
    cmp new place/f
    qxsort -mu -o place/f place/f new
    uniq new | cmp - place/f
    [[ $(ls -A place) == f ]]
}

@test "a full disk, a size limit and kill -9 leave the old content" {
    prepare
    for after in 0 300000 1000000; do
        refuses "'place/f': No space*unchanged" faulty disk-full "$after" qxsort -o place/f place/f
        run -137 faulty kill "$after" qxsort -o place/f place/f
    done
    refuses 'File too large*unchanged' limited -f 4 qxsort -o place/f place/f
    cmp old place/f
    [[ $(ls -A place) == f ]]
}

@test "mode, owner and extended attributes stay; a new file follows the umask" {
    prepare
    ((EUID != 0)) || chown nobody:nogroup place/f
    chmod 2751 place/f
    before=$(stat -c '%a %U %G' place/f)
    (umask 027 && qxsort -o place/fresh old)
    setfattr -n user.colour -v blue place/f || skip 'this file system has no extended attributes'
    qxsort -o place/f place/f
    [[ $(stat -c '%a %U %G' place/f) == "$before" && $(stat -c %a place/fresh) == 640 ]]
    [[ $(getfattr --only-values -n user.colour place/f) == blue ]]
}

@test "a symbolic link stays one, even if it dangles" {
    prepare
    ln -s place/f link
    ln -s ../target place/dangling
    qxsort -o link link
    qxsort -o place/dangling old
    [[ -L link && -L place/dangling ]]
    cmp new place/f
    cmp new target
}

@test "hard links stay together, and a failed copy says where the result is" {
    prepare
    ln place/f twin
    run -2 --separate-stderr faulty disk-full 1500000 qxsort -o place/f place/f
    said 'incomplete*kept in'
    cmp new place/qxsort.*
    rm place/qxsort.*
    cat old old > twin
    qxsort -o place/f old
    cmp new twin
    [[ $(ls -A place) == f ]]
}

@test "a read-only file is refused, and an unreadable one named" {
    prepare
    chmod 444 place/f
    chmod 777 place
    refuses "'place/f': Permission denied" unprivileged -o place/f place/f
    cmp old place/f
    chmod 0 old
    refuses "'old': Permission denied" unprivileged old
}

@test "in an unwritable directory the result is finished elsewhere" {
    prepare
    mkdir -m 777 spare
    chmod 666 place/f
    chmod 555 place
    unprivileged -T spare -o place/f place/f
    chmod 755 place
    cmp new place/f
    is_empty_directory spare
}

@test "devices, FIFOs and /dev/stdout are just written" {
    prepare
    qxsort -o /dev/null old
    [[ -c /dev/null ]]
    mkfifo fifo
    qxsort -o fifo old &
    cmp new fifo
    qxsort -o /dev/stdout old | cmp - new
    touch out
    inode=$(stat -c %i out)
    qxsort -o /dev/stdout old > out
    cmp new out
    [[ $(stat -c %i out) == "$inode" ]]
}

@test "a file behind a descriptor can be merged onto itself" {
    prepare
    cp new place/f
    # shellcheck disable=SC2094
    qxsort -m -o /dev/fd/7 place/f 7<> place/f
    cmp new place/f
}

@test "standard output may be an input of -m" {
    seq -w 1 2 400000 > old
    seq -w 2 2 400000 > other
    cp old appended
    cp old overwritten
    ulimit -f 20000
    # shellcheck disable=SC2094
    qxsort -m appended other >> appended
    { cat old; seq -w 400000; } | cmp - appended
    # shellcheck disable=SC2094
    qxsort -m other - < overwritten 1<> overwritten
    seq -w 400000 | cmp - overwritten
}

@test "a result that replaces an input is synced first, and none is preallocated" {
    calls() { faulty log-syncs 0 qxsort "${@:2}" 2>&1 > printed | xargs | cmp - <(echo "$1"); }
    numbers 600000 | tee old > f
    echo old > other
    refuses "'f': Input/output error; it is unchanged" faulty no-sync 0 qxsort -o f f
    cmp old f
    calls 'fsync rename' -o f old f
    calls rename -o other old
    calls '' old
    ln f twin
    calls 'fsync fallocate fsync fsync' -o f f
}

@test "what is no text is not overwritten" {
    printf 'PK\3\4z\na\n' > zip
    printf 'b\na\n' | iconv -t UTF-16LE > unmarked
    for file in zip unmarked; do
        cp "$file" old
        refuses "'$file'*not overwritten*--encoding=raw" qxsort --quiet -r -o "$file" "$file"
        refuses 'not overwritten' bash -c 'qxsort -r "$0" 1<> "$0"' "$file"
        cmp old "$file"
        qxsort --quiet --encoding=raw -r -o "$file" "$file"
        "$GNU_SORT" -r old | cmp - "$file"
    done
}

@test "binary content is not overwritten, whatever its format" {
    seq 30000 > text
    tar cf tar text
    gzip < tar > tgz
    xz --format=lzma < text > lzma
    printf '\x1f\x9d\x90\x62\x14\x84\x51\x00' > tiny.Z
    head -c 90000 "$BUILD/qxsort" > program
    numbers 60000 255 | awk '{ printf "%c", $1 + 1 }' > noise
    cat text noise > installer
    for file in tar tgz lzma tiny.Z program noise installer; do
        cp "$file" old
        refuses "'$file' holds binary data*--encoding=raw" qxsort --quiet -o "$file" "$file"
        refuses 'binary data' qxsort -m --top=0 --encoding=latin1 -o "$file" text "$file"
        cmp old "$file"
    done
    refuses 'binary data' qxsort -z -o noise noise
    as_sort -o tar tar
    qxsort --quiet --encoding=raw -o noise noise
}

@test "a tar archive is not overwritten where NULs count as text" {
    seq 3000 > text
    for format in gnu ustar; do
        tar -c --format="$format" -f tar text
        cp tar old
        refuses 'binary data' qxsort -z -o tar tar
        refuses 'binary data' qxsort -t '\0' -o tar tar
        cmp old tar
    done
}

@test "short text with several control characters as separators is sorted in place" {
    printf 'b\1x\2y\3z\na\1x\2y\3z\n' > in
    qxsort --quiet -o in in
    printf 'a\1x\2y\3z\nb\1x\2y\3z\n' | cmp - in
}

@test "text with unusual bytes is overwritten" {
    overwrites() {
        for _ in {1..200}; do printf '%b' "$1"; done > f
        "$GNU_SORT" "${@:2}" f > expected
        qxsort --quiet "${@:2}" -o f f
        cmp expected f
    }
    overwrites 'b\0\0\0\0a\0' -z
    overwrites 'b\0\0\0x\na\0y\n' -t '\0'
    overwrites '\xe9t\xe9\n\x80\x9c\xff\x83\x81\n'
    overwrites '\033[31mred\033[m\017\a\nb\bb\f\v\r\n'
    overwrites 'b\01c\02d\03e\na\037b\036\032\n'
    { seq 9000; head -c 300 /dev/zero; seq 9000; } > f
    "$GNU_SORT" f > expected
    qxsort --quiet -o f f
    cmp expected f
}

@test "what is done to the file during the run is not undone" {
    # The FIFO is opened after the output, and ends after the change.
    meanwhile() {
        { exec > fifo; "$@"; } &
        qxsort -o f fifo f
        wait "$!"
    }
    mkfifo fifo
    seq 3 > f
    meanwhile chmod 604 f
    [[ $(stat -c %a f) == 604 ]]
    meanwhile ln f twin
    [[ f -ef twin ]]
    rm twin
    if ((EUID == 0)); then
        meanwhile chown 4242:4243 f
        [[ $(stat -c %u:%g f) == 4242:4243 ]]
    fi
    chattr +A f || skip 'this file system has no flags'
    meanwhile chattr -A +d f
    [[ $(lsattr -l f) == *No_Dump* && $(lsattr -l f) != *No_Atime* ]]
}

@test "chattr flags stay, and capabilities go" {
    prepare
    chattr +dA place/f || skip 'this file system has no flags'
    setcap cap_net_raw=p place/f || true
    before=$(lsattr place/f)
    qxsort -o place/f place/f
    [[ $(lsattr place/f) == "$before" && -z $(getcap place/f) ]]
}

@test "nothing is left in an append-only directory" {
    prepare
    chattr +a place || skip 'no directory can be made append-only here'
    run bash -c 'qxsort -o place/f place/f && qxsort -o place/fresh old'
    chattr -a place
    [[ $status == 0 && $(echo place/*) == 'place/f place/fresh' ]]
    cmp new place/f
    cmp new place/fresh
}

@test "a file that is mounted into a small directory" {
    prepare
    unshare --mount true || skip 'no mount namespace can be made here'
    mkdir small
    unshare --mount bash -ec 'mount -t tmpfs -o size=16k none small; touch small/f
        mount --bind place/f small/f; qxsort -o small/f small/f'
    cmp new place/f
}

@test "an owner that the user namespace does not know stays" {
    prepare
    chmod 666 place/f
    { chown 4242:4242 place/f && unshare --user true; } || skip 'this needs root and user namespaces'
    unshare --map-user=65534 --map-group=65534 qxsort -o place/f place/f
    [[ $(stat -c %u:%g place/f) == 4242:4242 ]]
    cmp new place/f
}
