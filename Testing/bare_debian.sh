#!/usr/bin/env bash
# Runs the demo and the tests in a bare Debian, which shows that run.sh installs all that it needs.
set -euo pipefail

arguments=("$@")
user=root
if [ "${1:-}" = --no-root ]; then
  user=researcher
  shift
fi

if [ $# -lt 2 ] || [ "$(id -u)" -ne 0 ] || ! command -v debootstrap >/dev/null; then
  cat >&2 <<'TEXT'
Usage: Testing/bare_debian.sh [--no-root] RELEASE FOLDER [COMMAND...]
Makes a Debian RELEASE (bookworm, trixie or sid) in FOLDER, unless it is there, copies the sources
into it, and runs ./run.sh demo and ./run.sh test, or else COMMAND. It needs root, debootstrap and
about 6 GB. DEBIAN_MIRROR names a mirror, and WALLFLOW_REFERENCE_DATA the tests' reference data.
With --no-root, the system gets only git and this machine's micromamba, and an ordinary user runs
the commands in a clone of the last commit.
TEXT
  exit 2
fi

# The mounts below are private and end with this script, so FOLDER is always safe to delete.
if [ -z "${WALLFLOW_OWN_MOUNTS:-}" ]; then
  WALLFLOW_OWN_MOUNTS=1 exec unshare --mount "$0" "${arguments[@]}"
fi

release=$1
system=$(realpath -m "$2")
shift 2
root=$(cd "$(dirname "$0")/.." && pwd)
reference=${WALLFLOW_REFERENCE_DATA:-$root/../shared/data}
copy=/home/wallflow
home=/root
packages=()
if [ $user != root ]; then
  home=/home/$user
  packages=("--include=git,ca-certificates")
  micromamba=$(command -v micromamba) || { echo "--no-root needs micromamba." >&2 && exit 2; }
fi

make_system() {
  if [ -n "$(ls -A "$system" 2>/dev/null)" ]; then
    echo "$system holds something else than a Debian $release from this script." >&2
    exit 1
  fi
  debootstrap --variant=minbase "${packages[@]}" "$release" "$system" \
    ${DEBIAN_MIRROR:+"$DEBIAN_MIRROR"}
  cp /etc/hosts "$system/etc/hosts" # Open MPI looks up the machine's own name
  touch "$system/wallflow-$release"
}

# Files keep their times, so a second run builds only what has changed.
copy_sources() {
  mkdir -p "$system$copy"
  find "$system$copy" -mindepth 1 -maxdepth 1 ! -name 'build*' -exec rm -rf {} +
  git -C "$root" ls-files -z --cached --others --exclude-standard |
    tar -C "$root" --null --files-from - --ignore-failed-read -c | tar -C "$system$copy" -x
}

clone_sources() {
  local origin=/srv/wallflow.git certificates=/etc/ssl/certs/ca-certificates.crt
  grep -q "^$user:" "$system/etc/passwd" || chroot "$system" useradd --create-home $user
  install "$micromamba" "$system/usr/bin/micromamba"
  [ ! -f $certificates ] || cp $certificates "$system$certificates" # a proxy's may be among them
  rm -rf "${system:?}$origin"
  git init -q --bare --initial-branch main "$system$origin"
  git -C "$root" push -q "$system$origin" HEAD:refs/heads/main
  mkdir -p "$system$copy"
  chroot "$system" chown -R $user: $origin
  chroot "$system" chown $user: $copy
  if [ -d "$system$copy/.git" ]; then
    as_user sh -c 'git fetch -q && git reset -q --hard origin/main'
  else
    as_user git clone -q file://$origin .
  fi
}

bind_folders() {
  local folder
  for folder in /proc /sys /dev /dev/pts /dev/shm; do
    mount --bind "$folder" "$system$folder"
  done
  if [ -d "$reference" ]; then
    mkdir -p "$system/home/shared/data"
    mount --bind -o ro "$reference" "$system/home/shared/data"
  fi
}

as_user() {
  chroot --userspec $user:$user "$system" env -i -C "$copy" HOME="$home" LANG=C.UTF-8 \
    PATH=/usr/sbin:/usr/bin ${CI:+"CI=$CI"} "$@"
}

inside() {
  local start=$SECONDS status=0
  as_user "$@" || status=$?
  echo "$release: $* ended with $status after $((SECONDS - start)) s"
  return $status
}

[ -f "$system/wallflow-$release" ] || make_system
bind_folders
if [ $user = root ]; then copy_sources; else clone_sources; fi
if [ $# -gt 0 ]; then
  inside "$@"
else
  inside ./run.sh demo
  inside ./run.sh test
fi
