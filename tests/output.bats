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
