# Helpers for the rig's scripts. The caller sets `run`, the folder for its state, logs and process ids.
RIG_CACHE=${RIG_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/reeve-rig}
RIG_RUN=${RIG_RUN:-/var/lib/reeve-rig}
RIG_HOST=${RIG_HOST:-127.0.0.1} # where services listen; `cluster run` sets an address that pods can reach

usage() {
  sed -n '2,/^[^#]/s/^# \?//p' "$0" >&2
  exit 2
}

# Restarts the calling script under a lock. The servers that it leaves running do not inherit the lock.
one_at_a_time() { # lock's name, the script's arguments...
  [[ ${RIG_LOCK:-} != "$1" ]] || return 0
  mkdir -p "$RIG_CACHE"
  RIG_LOCK=$1 exec flock --close "$RIG_CACHE/$1.lock" "$0" "${@:2}"
}

start() { # name, command...: runs it in the background, in a process group of its own
  local name=$1
  shift
  mkdir -p "$run/pid" "$run/log"
  setsid "$@" </dev/null >>"$run/log/$name.log" 2>&1 &
  echo $! >"$run/pid/$name"
}

# A stale file may name a process id that has been reused: only ours write to this log.
alive() { # name
  [[ -f $run/pid/$1 && $(readlink "/proc/$(<"$run/pid/$1")/fd/2") == "$run/log/$1.log" ]]
}

stop() { # name
  [[ -f $run/pid/$1 ]] || return 0
  local pid
  pid=$(<"$run/pid/$1")
  if alive "$1"; then
    kill -KILL -- "-$pid"
    # Its ports stay taken until its last thread has ended, which may be well after the first.
    while [[ -e /proc/$pid/fd/2 || $(find "/proc/$pid/task" -mindepth 1 -maxdepth 1 2>/dev/null | wc -l) -gt 1 ]]; do
      sleep 0.05
    done
  fi
  rm "$run/pid/$1"
}

stop_all() {
  for file in "$run"/pid/*; do stop "${file##*/}"; done
}

await() { # seconds, command...
  local deadline=$((SECONDS + $1))
  shift
  until "$@" >/dev/null 2>&1; do
    ((SECONDS < deadline)) || { echo "gave up waiting for: $*; see $run/log" >&2 && return 1; }
    sleep 0.5
  done
}

maven_jars() { # pom, folder: fills the folder once for each version of the pom
  cmp -s "$1" "$2/pom.xml" && return
  rm -rf "$2" && mkdir -p "$2.part" && cp "$1" "$2.part/pom.xml"
  mvn -B -q -f "$2.part/pom.xml" dependency:copy-dependencies -DincludeScope=runtime -DoutputDirectory=.
  mv "$2.part" "$2"
}
