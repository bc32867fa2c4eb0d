#!/usr/bin/env bash
# Builds the sdist, and from it this platform's wheel, into wheels/. Then tests the installed wheel,
# away from the checkout, on each interpreter named.
#
#   wheels/build.sh [--test-only] [INTERPRETER ...]
#
# $PYTHON (default: python3) does the build. The tools go into a temporary environment.
# shellcheck disable=SC2030,SC2031 # each subshell has a PATH of its own
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
python=${PYTHON:-python3}
unset PYTHONPATH # it could put the checkout ahead of the wheel

refuse() {
    echo "wheels/build.sh: $1" >&2
    exit 2
}

# One of cibuildwheel's settings, so that a wheel meets the same tests here and there.
setting() {
    "$python" - "$root/pyproject.toml" "$1" <<'PYTHON'
import pathlib, sys, tomllib
project = tomllib.loads(pathlib.Path(sys.argv[1]).read_text(encoding="utf-8"))
value = project["tool"]["cibuildwheel"][sys.argv[2]]
print(value if isinstance(value, str) else "\n".join(value))
PYTHON
}

build() (
    "$python" -m venv "$scratch/tools"
    PATH=$scratch/tools/bin:$PATH
    pip install --quiet --disable-pip-version-check build
    pyproject-build --outdir "$scratch/built" "$root" # the sdist, then the wheel from the sdist
    if [[ $(uname) == Linux ]]; then
        pip install --quiet --disable-pip-version-check auditwheel patchelf
        auditwheel repair --strip --wheel-dir "$scratch/built" "$scratch"/built/*.whl
        rm "$scratch"/built/*-linux_*.whl
    fi
    rm -f "$root"/wheels/ejcore-*.{whl,tar.gz}
    mv "$scratch"/built/* "$root/wheels/"
)

test_on() (
    echo "Testing ${wheel##*/} on $("$1" --version)"
    place=$(mktemp -d "$scratch/test.XXXXXX")
    "$1" -m venv "$place/environment"
    setting test-requires >"$place/requirements.txt"
    setting test-sources | while read -r source; do cp -R "$root/$source" "$place/"; done
    tests=$(setting test-command)
    cd "$place"
    PATH=$place/environment/bin:$PATH
    pip install --quiet --disable-pip-version-check --requirement requirements.txt "$wheel"
    sh -c "$tests"
)

building=true
case ${1:-} in
-h | --help)
    sed -n '2,7s/^# \{0,1\}//p' "${BASH_SOURCE[0]}"
    exit
    ;;
--test-only)
    building=false
    shift
    (($#)) || refuse "--test-only needs at least one interpreter"
    ;;
-*) refuse "unknown option $1" ;;
esac
for interpreter in "$python" "$@"; do
    "$interpreter" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null ||
        refuse "$interpreter is not Python 3.11 or later"
done

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
if $building; then build; fi
wheels=("$root"/wheels/ejcore-*.whl)
wheel=${wheels[0]}
[[ -f $wheel && ${#wheels[@]} == 1 ]] || refuse "wheels/ must hold one wheel: build it first"
for interpreter in "$@"; do test_on "$interpreter"; done
ls "$root"/wheels/ejcore-*
