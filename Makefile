# Every target does its own set-up: compiler, virtual environment, build.
PYTHON ?= python3
VENV := .venv
BIN := $(CURDIR)/$(VENV)/bin
export PATH := $(BIN):$(PATH)

SOURCES := meson.build meson.options $(shell find src -not -path '*/__pycache__*')

.PHONY: install test lint clean

install: $(VENV)/installed

test: install
	$(BIN)/python -m pytest -q -n 2

lint: $(VENV)/ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/fortitude check
	$(BIN)/cython-lint src/cython/*.pyx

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
