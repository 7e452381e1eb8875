# Each target makes .venv if it must, from the versions in constraints.txt, and then calls `tsbook`.
PYTHON ?= python3
BIN = .venv/bin
PIP = $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile --constraint constraints.txt
# pip would compile on one core, and the packages' own tests too. Like pip, this passes over a file that fails.
COMPILE = $(BIN)/python -m compileall -qq -j 0 -x /tests/ .venv/lib tsbook tsbook_tools 2>/dev/null || true

.PHONY: serve lab html pdf refresh test test-pages test-wheels oldest lint lock

serve: .venv/book.installed
	@$(BIN)/tsbook serve $(if $(PORT),--port $(PORT))

lab: .venv/book.installed
	@$(BIN)/tsbook lab

html: .venv/book.installed
	$(BIN)/tsbook build $(OPTIONS)

pdf: .venv/all.installed
	$(BIN)/tsbook pdf

refresh: .venv/book.installed
	$(BIN)/tsbook refresh $(NOTEBOOKS)

# SLOW=1, as in CI, adds the side paths that take about a minute each, such as a crash of the page's Python.
# The files run in the order collected: see tests/browser/conftest.py.
test: .venv/all.installed
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder $(if $(SLOW),-m "not every_page")

# Every cell of every page, in the browser's Python: a minute or two a page. PAGES="welcome or 04-" picks some.
test-pages: .venv/all.installed
	$(BIN)/python -m pytest --numprocesses 2 -m every_page -k "$(PAGES)" tests/browser/page_python

# The resolver finds a wheel of every pin, for each Python and platform that the README promises.
test-wheels: .venv/all.installed
	$(BIN)/python -m pytest -m slow -k wheel_on_every tests/browser/test_installs.py

# The library's tests, with warnings as errors, on the oldest versions that pyproject.toml allows.
# Tests of what needs the book extra are left out. The warnings ignored are those that an old matplotlib
# and ipywidgets get from a new pyparsing, traitlets and ipykernel.
OLDEST ?= .venv/oldest
oldest: .venv/all.installed
	$(BIN)/uv venv --quiet --clear --python 3.11 $(OLDEST)
	$(BIN)/uv pip install --quiet --python $(OLDEST) --resolution lowest-direct --editable .
	$(BIN)/uv pip install --quiet --python $(OLDEST) hypothesis nbformat openpyxl polars pytest sphinx-external-toc xlwt
	$(OLDEST)/bin/python -m pytest -o addopts=--import-mode=importlib -m "not slow" -W error tests \
		-W ignore::pyparsing.PyparsingDeprecationWarning \
		-W 'ignore:Deprecated in traitlets 4.1' -W 'ignore:The `ipykernel.comm.Comm` class' \
		--ignore tests/browser --ignore tests/notebooks --ignore tests/site \
		--ignore tests/classroom --ignore tests/practice/test_markup.py

lint: .venv/all.installed
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

# After a change to the dependencies. UPGRADE=1 also moves every version to the newest.
# Each pin must have wheels, but for arch, which only the benchmarks use.
lock: | .venv/all.installed
	$(BIN)/uv pip compile pyproject.toml --all-extras --universal --python-version 3.11 --quiet \
		--only-binary :all: --no-binary arch --no-header --no-annotate \
		--output-file constraints.txt $(if $(UPGRADE),--upgrade)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed: make PYTHON=/path/to/python")'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/book.installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing the book's packages into .venv. The first time takes a few minutes."
	$(PIP) --editable ".[book]"
	@$(COMPILE)
	@touch $@

# The tests need uv in any case, and it is quicker. A reader's install keeps to pip, and so to pip's settings.
.venv/all.installed: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing the book's packages and the test tools into .venv. The first time takes a few minutes."
	$(PIP) uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --constraint constraints.txt --editable ".[book,pdf,test]"
	@$(COMPILE)
	@touch $@ .venv/book.installed
