#!/bin/sh
# Install the repaired wheel, the sdist and the git checkout, each in a new environment outside the
# source tree, and run the demo and the Fortran example against it. Run `make wheel` first.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

for source in "$root"/wheelhouse/*.whl "$root"/dist/*.tar.gz "git+file://$root"; do
    echo "== $source"
    rm -rf env dlg-demo
    "${PYTHON:-python3}" -m venv env
    env/bin/pip install -q --no-compile "$source"
    env/bin/dlg demo >/dev/null
    ls dlg-demo/*.nc dlg-demo/*.png >/dev/null
    # shellcheck disable=SC2046
    gfortran "$root/examples/fortran/design_waves.f90" $(env/bin/dlg config --fflags --libs)
    ./a.out >/dev/null
done
echo "All three installs work."
