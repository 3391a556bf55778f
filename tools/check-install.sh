#!/bin/sh
# check-install.sh TOOLS: install the wheel, the sdist and the git checkout, each in a new
# environment outside the source tree, and run the demo and the Fortran example against it.
# TOOLS is the folder of compilers that `make wheel` used.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
tools=$(cd "$1" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# check SOURCE PYTHON [a command to run Python with]
check() {
    echo "== $1"
    rm -rf env dlg-demo
    "$2" -m venv env
    env/bin/pip install -q --no-compile "$1"
    shift 2
    "$@" env/bin/python -c 'import os; print(os.confstr("CS_GNU_LIBC_VERSION"))'
    "$@" env/bin/python -m dlg demo >demo.txt
    grep "brute force" demo.txt
    ls dlg-demo/*.nc dlg-demo/*.png >/dev/null
    # shellcheck disable=SC2046
    "${FC:-gfortran}" "$root/examples/fortran/design_waves.f90" $(env/bin/dlg config --fflags --libs)
    ./a.out >/dev/null
}

# The wheel runs on the real glibc 2.28, through its own loader, with a libgcc that suits it.
glibc=$tools/x86_64-conda-linux-gnu/sysroot/lib64
check "$root"/wheelhouse/*.whl "$tools/bin/python" \
    "$glibc/ld-linux-x86-64.so.2" --library-path "$glibc:$tools/lib"
check "$root"/dist/*.tar.gz "${PYTHON:-python3}"
check "git+file://$root" "${PYTHON:-python3}"
echo "All three installs work."
