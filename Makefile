# Every target makes or updates the environment it needs, in .venv.
PYTHON ?= python3
COURSE ?= course
BIN := .venv/bin

# Notebooks must run on this environment's kernel, whatever else is installed.
export PATH := $(CURDIR)/$(BIN):$(PATH)
export JUPYTER_PREFER_ENV_PATH := 1

.PHONY: book test test-package lint lab course bench clean

# From scratch each time: Sphinx would not notice that the package has changed.
book: .venv/book.stamp
	rm -rf _build
	$(BIN)/jupyter-book build . --all -W -n --keep-going

# The browser tests read the built site.
test: .venv/test.stamp book
	$(BIN)/pytest -n 2 --dist loadfile

test-package: .venv/test.stamp
	$(BIN)/pytest -n 2 --dist loadfile -m "not notebooks and not browser"

lint: .venv/test.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

lab: .venv/book.stamp
	$(BIN)/jupyter lab book/1-introduction.ipynb --ServerApp.root_dir=. $(LAB_OPTIONS)

course: .venv/grading.stamp
	$(BIN)/python -m permcx.classroom "$(COURSE)"

bench: .venv/bench.stamp
	$(BIN)/python tests/benchmarks/run.py

clean:
	rm -rf _build

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "permcx needs Python 3.11 or later; name one, as in: make book PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/book.stamp: requirements.txt pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -r requirements.txt -e .
	touch $@

.venv/%.stamp: .venv/book.stamp
	$(BIN)/python -m pip install --quiet -r requirements.txt -e ".[$*]"
	touch $@
