#!/bin/sh
# conda-install.sh PREFIX PACKAGE...: install packages from conda-forge into PREFIX.
set -eu
mkdir -p "$(dirname "$1")"
build=$(cd "$(dirname "$1")" && pwd)
prefix=$build/$(basename "$1")
rm -rf "$prefix"
shift

if command -v micromamba >/dev/null 2>&1; then
    exec micromamba create --yes --quiet --root-prefix "$build/conda" --prefix "$prefix" \
        --override-channels --channel conda-forge "$@"
fi

echo "micromamba is missing: fetching rattler, the conda project's installer, in its place."
"${PYTHON:-python3}" -m venv "$build/rattler"
"$build/rattler/bin/python" -m pip install -q py-rattler
"$build/rattler/bin/python" - "$prefix" "$build/conda/rattler" "$@" <<'END'
import asyncio, os, sys
import rattler

async def install(prefix, cache, *packages):
    system = rattler.VirtualPackage.detect()
    found = await rattler.solve(["conda-forge"], list(packages), virtual_packages=system)
    await rattler.install(found, prefix, cache_dir=cache, show_progress=False)

asyncio.run(install(*sys.argv[1:]))
os._exit(0)  # its threads can crash a Python that is shutting down
END
