# Needs Python 3.11 or later and make. Everything else goes into .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: bench demo test install lint

demo: .venv/.product
	$(BIN)/wayside demo

install: .venv/.product

# Tests start hundreds of processes, which must not each compile the source.
test: lint
	$(BIN)/python -m compileall -q controller sim_plant
	$(BIN)/pytest -q -n 3 --dist worksteal

# Some of them: make bench ONLY="engines fast_scan". What there is: make bench ONLY=--list
bench: .venv/.tools
	$(BIN)/python benchmarks/all.py $(ONLY)

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "wayside needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[all]'
	@touch $@

.venv/.tools: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	@touch $@ .venv/.product
