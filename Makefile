# Needs Python 3.11 or later and make. Everything else goes into .venv.
PYTHON ?= python3
BIN := .venv/bin
# Only what is used gets compiled, and it must be kept: tests start hundreds of processes.
INSTALL := $(BIN)/pip install --quiet --no-compile --editable
PYTEST := $(BIN)/pytest -q -n 3 --dist worksteal
unexport PYTHONDONTWRITEBYTECODE

.PHONY: bench demo test test-long coverage install lint mutants

demo: .venv/.product
	$(BIN)/wayside demo

install: .venv/.product

test: lint
	$(PYTEST) -m 'not long'

test-long: .venv/.tools
	$(PYTEST) -m long

# It follows the processes that the tests start, too.
coverage: .venv/.tools
	$(PYTEST) --cov --cov-report=term-missing:skip-covered

# Some of them: make bench ONLY="engines fast_scan". What there is: make bench ONLY=--list
bench: .venv/.tools
	$(BIN)/python benchmarks/all.py $(ONLY)

# Slow, so not part of `test`. Some modules or packages: make mutants ONLY="engine.calls control"
mutants: .venv/.tools .mutants/mutmut
	PYTHONPATH=$(CURDIR)/.mutants/mutmut nice -n 15 $(BIN)/python tests/mutants/run.py $(ONLY)

.mutants/mutmut: | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --target $@ 'mutmut>=3.10,<4'
	@echo '*' > .mutants/.gitignore

lint: .venv/.tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "wayside needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml | $(BIN)/pip
	$(INSTALL) '.[all]'
	@touch $@

.venv/.tools: pyproject.toml | $(BIN)/pip
	$(INSTALL) '.[dev]'
	@touch $@ .venv/.product
