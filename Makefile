# Needs Python 3.11 or later and make. Everything else goes into .venv.
PYTHON ?= python3
BIN := .venv/bin
# Only what is used gets compiled, and it must be kept: tests start hundreds of processes.
# The newest z3 has no wheel for some systems, where an older wheel saves a long build.
INSTALL := $(BIN)/pip install --quiet --no-compile --prefer-binary --editable
PYTEST_OPTIONS := -q -n 3 --dist worksteal
PYTEST := $(BIN)/pytest $(PYTEST_OPTIONS)
# A version, which uv finds or downloads, or the path of an interpreter.
LOWEST_PYTHON ?= 3.11
NEWEST_PYTHON ?= 3.15
UV := .versions/uv/bin/uv
unexport PYTHONDONTWRITEBYTECODE

.PHONY: bench demo test test-long test-lowest test-newest coverage install lint mutants

demo: .venv/.product
	$(BIN)/wayside demo

install: .venv/.product

test: lint
	$(PYTEST) -m 'not long'

test-long: .venv/.tools
	$(PYTEST) -m long

# All the tests, in a new environment under .versions. Some of them: make test-lowest ONLY="tests/mqtt"
test-lowest: | $(UV)
	$(UV) venv --quiet --clear --seed --python $(LOWEST_PYTHON) .versions/lowest
	$(UV) pip install --python .versions/lowest --resolution lowest-direct --editable '.[dev]'
	.versions/lowest/bin/pytest $(PYTEST_OPTIONS) $(ONLY)

test-newest: | $(UV)
	$(UV) venv --quiet --clear --seed --python $(NEWEST_PYTHON) .versions/newest
	$(UV) pip install --python .versions/newest --upgrade --editable '.[dev]'
	.versions/newest/bin/pytest $(PYTEST_OPTIONS) $(ONLY)

$(UV):
	$(PYTHON) -m venv .versions/uv
	@echo '*' > .versions/.gitignore
	.versions/uv/bin/pip install --quiet 'uv>=0.8'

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
	$(INSTALL) '.[dev,peers]'
	@touch $@ .venv/.product
