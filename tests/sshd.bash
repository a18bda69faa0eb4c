# Starts a private sshd on loopback for one test file. $HOST logs in to it, and $DEAD_HOST never
# answers. The host "frail" has $FRAIL set, and goes down once $BATS_FILE_TMPDIR/frail-is-down exists.

setup_file() {
    local home=$BATS_FILE_TMPDIR port part helper
    port=$(python3 -c 'import socket; s = socket.socket(); s.bind(("127.0.0.1", 0)); print(s.getsockname()[1])')
    ssh-keygen -q -t ed25519 -N '' -f "$home/key"
    ((EUID != 0)) || mkdir -p /run/sshd
    cat > "$home/sshd_config" << END
ListenAddress 127.0.0.1:$port
HostKey $home/key
AuthorizedKeysFile $home/key.pub
PidFile $home/pid
StrictModes no
PasswordAuthentication no
AcceptEnv FRAIL
SetEnv PATH=$BUILD:/usr/bin:/bin LOCPATH=$BUILD/locale
END
    cat > "$home/ssh_config" << END
Host dead*
    ProxyCommand false
Host frail
    SetEnv FRAIL=yes
    ProxyCommand bash -c '[[ ! -e $home/frail-is-down ]] && exec ssh -F $home/ssh_config -W 127.0.0.1:$port alive'
Host *
    HostName 127.0.0.1
    Port $port
    IdentityFile $home/key
    UserKnownHostsFile /dev/null
    StrictHostKeyChecking no
    BatchMode yes
    # The default key exchange would take most of the time of a login.
    KexAlgorithms curve25519-sha256
    LogLevel error
END
    # Since OpenSSH 9.8 the server is several programs.
    for part in Session Auth; do
        helper=$BUILD/sshd/usr/lib/openssh/sshd-${part,}
        [[ ! -e $helper ]] || echo "Sshd${part}Path $helper" >> "$home/sshd_config"
    done
    # sshd needs an account of its own, which it gets from a private list of users.
    printf '%s\n' "$(id -un):x:$(id -u):$(id -g)::$home:/bin/bash" sshd:x:65533:65533::/:/bin/false > "$home/passwd"
    LD_PRELOAD=libnss_wrapper.so NSS_WRAPPER_PASSWD=$home/passwd NSS_WRAPPER_GROUP=/etc/group \
        LD_LIBRARY_PATH=$(printf '%s:' "$BUILD"/sshd/{,usr/}lib/*-linux-gnu*)/usr/lib \
        "$(PATH=$BUILD/sshd/usr/sbin:/usr/sbin type -P sshd)" -f "$home/sshd_config" -E "$home/log" 3>&-
    export PARALLEL_SSH="ssh -F $home/ssh_config" PARALLEL_HOME=$home HOST=alive DEAD_HOST=dead
    for _ in {1..50}; do
        $PARALLEL_SSH "$HOST" true 2> /dev/null && return
        sleep 0.1
    done
    fail "sshd does not let us in:" "$(cat "$home/log")"
}

teardown_file() {
    kill "$(cat "$BATS_FILE_TMPDIR/pid")"
}

# Writes ./remote, a stand-in for qxsort on the hosts that runs these commands first: remote COMMANDS
remote() {
    printf '#!/bin/sh\ncd "%s"\n%s\nexec qxsort "$@"\n' "$PWD" "$1" > remote
    chmod +x remote
}
