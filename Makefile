# Every target does its own set-up: compiler, virtual environment, build.
PYTHON ?= python3
VENV := .venv
BIN := $(CURDIR)/$(VENV)/bin
export PATH := $(BIN):$(PATH)

SOURCES := meson.build meson.options $(shell find src -not -path '*/__pycache__*')
TWO_WORKERS := -n 2 --dist loadfile --no-loadscope-reorder

.PHONY: install demo test test-solvers test-versions docs lint bench compare peers
.PHONY: wheel check-install clean

install: $(VENV)/ready $(VENV)/installed

demo: $(VENV)/installed
	$(BIN)/dlg demo

test: install
	$(BIN)/python -m pytest -q $(TWO_WORKERS)

# The same tests on the oldest Python and libraries that dlg claims, and on the newest Python.
test-versions: | compiler
	PYTHON=$(PYTHON) sh tools/test-versions.sh oldest $(TWO_WORKERS)
	PYTHON=$(PYTHON) sh tools/test-versions.sh newest $(TWO_WORKERS)

# The tests that run real OpenFAST. It comes from conda-forge, and takes about 2 GB.
test-solvers: install build/openfast5/installed build/openfast4/installed
	$(BIN)/python -m pytest -q -n 2 tests/real_solvers

build/openfast%/installed:
	PYTHON=$(PYTHON) sh tools/conda-install.sh $(@D) 'openfast=$*'
	touch $@

# The manual, as a site in build/docs. A warning is an error.
docs: install
	$(BIN)/python -m pip install -q --group docs
	$(BIN)/python -m sphinx -q -E -W --keep-going -d build/doctrees docs build/docs

# Snoopy and MHKiT are timed too, once `make peers` has installed them.
bench: install
	$(BIN)/python -m pip install -q --group transforms
	$(BIN)/python benchmarks/speed.py --json build/bench/speed.json
	$(BIN)/python benchmarks/scaling.py --json build/bench/scaling.json

# Two commits side by side: make compare OLD=22bcb54 NEW=HEAD. Without NEW, the working tree.
compare: install
	$(BIN)/python benchmarks/compare.py $(OLD) $(NEW) --json build/bench/compare.json

peers: $(VENV)/ready
	$(BIN)/python -m pip install -q --group peers

# A wheel for glibc 2.28 that needs no compiler. gfortran 8 to 14 cannot read a later one's modules.
wheel: $(VENV)/base build/manylinux/installed
	$(BIN)/python -m pip install -q --group release
	sh tools/build-wheel.sh build/manylinux

build/manylinux/installed:
	PYTHON=$(PYTHON) sh tools/conda-install.sh $(@D) gcc_linux-64=14 gfortran_linux-64=14 \
		sysroot_linux-64=2.28 python=$$($(PYTHON) -c 'import sys; print(*sys.version_info[:2], sep=".")')
	touch $@

check-install: wheel
	PYTHON=$(PYTHON) sh tools/check-install.sh build/manylinux

lint: $(VENV)/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/fortitude check
	$(BIN)/cython-lint src/cython/*.pyx src/cython/*.pxd

clean:
	rm -rf build dist dlg-demo wheelhouse $(VENV)

BUILD := $(BIN)/python -m pip install -q --no-build-isolation -Cbuild-dir=build/python

# What dlg itself needs, and no more.
$(VENV)/base: pyproject.toml | compiler
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install -q 'pip>=25.1'
	$(BIN)/python -m pip install -q --group build
	$(BUILD) .
	touch $@

# The extras, and the tools of the tests and of lint.
$(VENV)/ready: $(VENV)/base
	$(BUILD) --group test --group lint '.[dask,spectra,xlsx]'
	touch $@

# A real install, not an editable one: the tests see what users get. The build is incremental.
$(VENV)/installed: $(VENV)/base $(SOURCES) | compiler
	$(BUILD) --no-deps --no-index .
	touch $@

.PHONY: compiler
compiler:
	@sh tools/install-compiler.sh
