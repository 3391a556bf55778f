#!/bin/sh
# Install gfortran and pkg-config from the system's packages, unless they are there.
set -eu
has() { command -v "$1" >/dev/null 2>&1; }
if has "${FC:-gfortran}" && has pkg-config; then exit 0; fi

echo "gfortran or pkg-config is missing: installing them from the system's packages."
sudo=""
if [ "$(id -u)" -ne 0 ]; then sudo=sudo; fi
if has apt-get; then
    $sudo apt-get update -qq
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq gfortran pkg-config
elif has dnf; then
    $sudo dnf install -y gcc-gfortran pkgconf-pkg-config
elif has brew; then
    brew install gcc pkgconf
else
    echo "Found no apt-get, dnf or brew. Install gfortran and pkg-config, then run make again." >&2
    exit 1
fi
