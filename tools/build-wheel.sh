#!/bin/sh
# build-wheel.sh TOOLS: put the sdist in dist/, and a wheel for glibc 2.28 in wheelhouse/.
# TOOLS holds conda-forge's compilers, which link against that glibc in place of this machine's.
set -eu
tools=$(cd "$1" && pwd)
export CC="$tools/bin/x86_64-conda-linux-gnu-gcc" FC="$tools/bin/x86_64-conda-linux-gnu-gfortran"
export PKG_CONFIG_PATH="$tools/lib/pkgconfig"  # or meson finds this machine's Python headers
rm -rf dist wheelhouse
pip --python "$tools/bin/python" install -q build
"$tools/bin/python" -m build
# This bundles the Fortran and OpenMP libraries, and fails if anything needs a later glibc.
auditwheel repair --plat manylinux_2_28_x86_64 --only-plat -w wheelhouse dist/*.whl
