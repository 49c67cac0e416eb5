PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
BENCHMARKS ?= orders settlement auction over_kafka scale year mscons grid
FIRST_SEED ?= 200
SEEDS ?= 1000

.PHONY: demo test lint contracts bench faults clean

demo: .venv/product
	$(BIN)/gridtally demo

test: .venv/test
	$(BIN)/pytest --numprocesses 3 --dist loadfile

lint: .venv/lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

contracts: .venv/test
	$(BIN)/python -m tools.contracts
	$(BIN)/python -m tools.settings

bench: .venv/bench
	@for name in $(BENCHMARKS); do echo "== $$name"; $(BIN)/python benchmarks/$$name.py || status=1; done; exit $${status:-0}

faults: .venv/test
	$(BIN)/python -m tests.faults.simulator $(FIRST_SEED) $(SEEDS)

clean:
	rm -rf .venv out

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Gridtally needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/product: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable .
	@$(BIN)/python -m compileall -q services
	@touch $@

.venv/test .venv/lint .venv/bench: .venv/%: pyproject.toml constraints.txt | $(BIN)/python
	$(INSTALL) --editable '.[$*]'
	@$(BIN)/python -m compileall -q services
	@touch $@ .venv/product
