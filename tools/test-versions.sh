#!/bin/sh
# test-versions.sh oldest|newest [pytest arguments]: run the tests in an environment of their own.
#   oldest   the oldest Python, with every library at the minimum that pyproject.toml states
#   newest   the newest Python on conda-forge, with the newest libraries
set -eu
cd "$(dirname "$0")/.."
home=$PWD/build/$1
case $1 in
oldest)
    python="python=$(sed -n 's/^requires-python = ">=\(.*\)"/\1/p' pyproject.toml)"
    pins=$(grep -o '"[A-Za-z][^"]*>=[^"]*"' pyproject.toml | sed 's/"//g; s/\[.*\]//; s/>=/==/')
    ;;
newest)
    python="python hdf5" pins=""
    export HDF5_DIR="$home/python"  # h5py is compiled until it has a wheel for this Python
    ;;
*) echo "usage: $0 oldest|newest [pytest arguments]" >&2 && exit 2 ;;
esac
shift

if [ ! -x "$home/venv/bin/python" ]; then
    # shellcheck disable=SC2086
    sh tools/conda-install.sh "$home/python" $python
    "$home/python/bin/python" -m venv --upgrade-deps "$home/venv"
fi
export PATH="$home/venv/bin:$PATH"
echo "$pins" >"$home/pins.txt"
pip install -q -c "$home/pins.txt" --group build --group test h5py wavespectra
pip install -q -c "$home/pins.txt" --no-build-isolation -Cbuild-dir="$home/core" '.[dask,spectra,xlsx]'
python --version
exec python -m pytest -q "$@"
