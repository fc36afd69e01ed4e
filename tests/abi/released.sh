# Sourced by the scripts that set the present library beside the released one.

released_commit=1b4fa5a18c3060cab4e314e5b94890fd6896fc66 # 1.0.0

# build_released FOLDER BUILD_TYPE TARGET...
#
# Takes the released commit from git's history and builds the targets, once, below FOLDER. Sets
# released_source and released_build. The programs get no run path, so LD_LIBRARY_PATH alone decides
# which library they load.
build_released() {
    local repository log
    repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
    mkdir -p "$1/$released_commit"
    released_source=$(cd "$1/$released_commit" && pwd)/source
    released_build=${released_source%/*}/$2
    if [[ ! -d $released_source ]]; then
        if ! git -C "$repository" cat-file -e "$released_commit^{commit}"; then
            echo "The released commit $released_commit is not in this tree's history." \
                "In a shallow clone: git fetch --unshallow" >&2
            exit 2
        fi
        mkdir -p "$released_source.part"
        git -C "$repository" archive "$released_commit" | tar -x -C "$released_source.part"
        mv "$released_source.part" "$released_source"
    fi
    log=$(cmake -S "$released_source" -B "$released_build" -DCMAKE_BUILD_TYPE="$2" \
        -DCMAKE_SKIP_RPATH=ON 2>&1 &&
        cmake --build "$released_build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}" \
            --target "${@:3}" 2>&1) || { echo "$log" >&2; exit 2; }
}
