# Every target does its own set-up: compiler, virtual environment, build.
PYTHON ?= python3
VENV := .venv
BIN := $(CURDIR)/$(VENV)/bin
export PATH := $(BIN):$(PATH)

SOURCES := meson.build meson.options $(shell find src -not -path '*/__pycache__*')

.PHONY: install demo test test-solvers docs lint bench peers wheel check-install clean

install: $(VENV)/installed

demo: install
	$(BIN)/dlg demo

test: install
	$(BIN)/python -m pytest -q -n 2 --dist loadfile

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
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/scaling.py

peers: $(VENV)/ready
	$(BIN)/python -m pip install -q --group peers

# Bundles the Fortran and OpenMP run-time libraries, so that users need no compiler.
wheel: $(VENV)/ready
	$(BIN)/python -m pip install -q --group release
	rm -rf dist wheelhouse
	$(BIN)/python -m build
	$(BIN)/auditwheel repair -w wheelhouse dist/*.whl

check-install: wheel
	sh tools/check-install.sh

lint: $(VENV)/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/fortitude check
	$(BIN)/cython-lint src/cython/*.pyx src/cython/*.pxd

clean:
	rm -rf build dist dlg-demo wheelhouse $(VENV)

$(VENV)/ready: pyproject.toml | compiler
	test -x $(BIN)/python || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install -q 'pip>=25.1'
	$(BIN)/python -m pip install -q --group build --group test --group lint
	$(BIN)/python -m pip install -q --no-build-isolation -Cbuild-dir=build/python '.[dask,spectra,xlsx]'
	touch $@

# A real install, not an editable one: the tests see what users get. The build is incremental.
$(VENV)/installed: $(VENV)/ready $(SOURCES) | compiler
	$(BIN)/python -m pip install -q --no-build-isolation --no-deps --no-index -Cbuild-dir=build/python .
	touch $@

.PHONY: compiler
compiler:
	@sh tools/install-compiler.sh
