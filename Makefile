PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: install demo serve test lint benchmark-tools

install: .venv/.installed

demo: install
	@$(BIN)/bearinglife demo

serve: install
	@$(BIN)/bearinglife serve

test: .venv/.dev
	@$(BIN)/bearinglife programs >/dev/null
	$(BIN)/pytest -n 2 --dist loadfile

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark-tools: .venv/.dev
	$(PIP) -e '.[benchmarks]'

.venv/.installed: pyproject.toml constraints.txt
	@echo "Installing bearinglife into .venv; the first time takes a minute or two." >&2
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: run make PYTHON=/path/to/python")'
	@test -x $(BIN)/python || $(PYTHON) -m venv .venv
	@$(PIP) -e . >&2
	@$(BIN)/python -m compileall -q service workers
	@touch $@

.venv/.dev: .venv/.installed
	@$(PIP) -e '.[dev]' >&2
	@touch $@
