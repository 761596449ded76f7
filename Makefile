PYTHON ?= python3
VENV ?= .venv
PORT ?= 8000
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt --editable

.PHONY: run test lint constraints wheelhouse

# `make run DATA=folder` first loads the official files in that folder. How to sign in is printed after their many
# lines, however the loading ends.
run: $(VENV)/installed
ifneq ($(DATA),)
	@sign_in=$$($(BIN)/kuiki setup --sample) && \
	trap '[ -z "$$sign_in" ] || echo "$$sign_in"' EXIT && trap 'exit 130' INT && \
	$(BIN)/kuiki load "$(patsubst ~/%,$(HOME)/%,$(DATA))" && $(BIN)/kuiki compute
endif
	@$(BIN)/kuiki serve --port $(PORT)

test: $(VENV)/installed-dev
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile --no-loadscope-reorder $(ARGS)

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy

# Kuiki and everything that it needs, for a machine with no internet. hatchling is for building the image there.
wheelhouse: | $(BIN)/python
	rm -rf wheelhouse
	$(BIN)/python -m pip wheel --quiet --constraint constraints.txt --wheel-dir wheelhouse . hatchling

# Pins the newest versions that pyproject.toml allows.
constraints:
	$(PYTHON) -m venv --clear build/constraints
	build/constraints/bin/python -m pip install --quiet --editable ".[dev]"
	build/constraints/bin/python -m pip freeze --exclude-editable > constraints.txt

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Kuiki needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Kuiki and its libraries into $(VENV). The first time takes a few minutes." >&2
	@$(INSTALL) .
	@touch $@

$(VENV)/installed-dev: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) ".[dev]"
	@touch $@ $(VENV)/installed
