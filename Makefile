PYTHON ?= python3
BIN := .venv/bin
ESLINT := $(CURDIR)/.venv/eslint
# Tests run in this many processes.
JOBS ?= 2
VISITORS ?= 30
SECONDS ?= 300

.PHONY: run test lint eslint pytest bench load pictures page

run: .venv/.installed
	$(BIN)/eigensphere

test: lint eslint pytest

lint: .venv/.installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/mypy

# ESLint from PATH, or else from conda-forge if there is a micromamba to fetch it.
eslint: | $(BIN)/python
ifneq ($(shell command -v eslint),)
	eslint .
else ifneq ($(shell command -v micromamba),)
	test -x $(ESLINT)/bin/eslint || micromamba create -q -y -p $(ESLINT) --override-channels -c conda-forge 'eslint>=9'
	micromamba run -p $(ESLINT) eslint .
else
	@echo "NO SCRIPTS WERE LINTED: there is neither eslint nor micromamba on PATH"
endif

pytest: .venv/.installed-test
	$(BIN)/pytest -n $(JOBS) --dist loadfile --no-loadscope-reorder

# All topics, or some: make bench TOPICS="kernels page"
bench: .venv/.installed-test
	$(BIN)/python -m tests.benchmarks $(TOPICS)

# A class for five minutes, on a server of its own: make load VISITORS=100
load: .venv/.installed-test
	$(BIN)/python -m tests.benchmarks.classroom $(VISITORS) $(SECONDS)

# Every picture of the manual, or some: make pictures NAMES="readme tutorial"
pictures: .venv/.installed-test
	$(BIN)/python -m tests.browser.pictures $(NAMES)

# The tour as one live page, ready for any static host.
page: .venv/.installed
	mkdir -p dist/page
	$(BIN)/eigensphere export --tour -o dist/page/index.html

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Eigensphere needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -e .
	touch $@

.venv/.installed-test: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install -e '.[test]'
	touch $@ .venv/.installed
