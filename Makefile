# Each target sets up what it needs: only Python 3.11 or later and make must be there.

PYTHON ?= python3
VENV ?= .venv
PEERS_VENV ?= .venv-peers
BIN := $(VENV)/bin
# Python compiles what it imports, which is far less than pip would.
INSTALL := -m pip install --quiet --disable-pip-version-check --no-compile
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-slow lint docs peers packaging lowest bench clean

## The paper's example, and an election of four candidates
demo: $(VENV)/installed
	$(BIN)/groundswell solve examples/paper.soc
	@echo
	$(BIN)/groundswell solve examples/club.soc

## The test suite; make test ARGS="-k irv" runs part of it
test: $(VENV)/installed-dev
	$(BIN)/python -m pytest -n auto --dist worksteal $(ARGS)

## The checks on thousands of cases, which take too long for every change
test-slow: $(VENV)/installed-dev
	$(BIN)/python -m pytest -n auto --dist worksteal -m slow $(ARGS)

## Style of all code, and types and layers of the source
lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

## The manual, to read offline from site/index.html
docs: $(VENV)/installed-dev
	NO_MKDOCS_2_WARNING=1 $(BIN)/python -m mkdocs build

## Our winners, costs and readers against other voting libraries, which pin their own versions
peers: $(PEERS_VENV)/installed
	$(PEERS_VENV)/bin/python -m pytest tests/peers $(ARGS)

## A wheel and a git URL install outside the checkout, and solve an election
packaging:
	PYTHON=$(PYTHON) sh .ci/packaging

## The lowest versions that pyproject.toml allows install together, and every solver works on them
lowest:
	PYTHON=$(PYTHON) sh .ci/lowest

## The tables of docs/how-it-works/benchmarks.md; make bench ARGS=startup prints one
bench: $(VENV)/installed-dev
	$(BIN)/python -m benchmarks $(ARGS)

clean:
	rm -rf $(VENV) $(PEERS_VENV) build dist site .hypothesis .mypy_cache .pytest_cache .ruff_cache

$(VENV)/bin/pip $(PEERS_VENV)/bin/pip:
	$(PYTHON) -m venv $(@:/bin/pip=)

$(VENV)/installed: pyproject.toml | $(VENV)/bin/pip
	$(BIN)/python $(INSTALL) --editable .
	@$(BIN)/python -m compileall -q src
	@touch $@

$(VENV)/installed-dev: pyproject.toml | $(VENV)/bin/pip
	$(BIN)/python $(INSTALL) --editable ".[dev]"
	@$(BIN)/python -m compileall -q src
	@touch $@ $(VENV)/installed

$(PEERS_VENV)/installed: pyproject.toml tests/peers/requirements.txt | $(PEERS_VENV)/bin/pip
	$(PEERS_VENV)/bin/python $(INSTALL) --editable . --requirement tests/peers/requirements.txt
	@touch $@
