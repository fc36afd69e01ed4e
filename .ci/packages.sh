# Sourced by the project's scripts.

# need_packages NAME...: installs those of the Debian packages that are missing.
need_packages() {
    if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
        echo "No apt here, so these Debian packages or their equivalents are assumed: $*" >&2
        return
    fi
    local name missing=() as_root=()
    for name in "$@"; do
        [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$name" 2>/dev/null) =~ (^|$'\n')installed ]] ||
            missing+=("$name")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "Installing missing packages${as_root:+ through sudo}: ${missing[*]}" >&2
    # One unreachable source fails the update, although the others may hold all that is needed.
    "${as_root[@]}" apt-get update -qq || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# need_listed FILE: the same for a file of names, in which # starts a comment.
need_listed() {
    local names
    mapfile -t names < <(sed 's/#.*//' "$1" | xargs -n 1)
    need_packages "${names[@]}"
}

need_build_packages() {
    need_packages gcc g++ libc6-dev make cmake pkgconf libopenblas-dev zlib1g-dev
}
