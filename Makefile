PYTHON ?= python3
BIN := .venv/bin
export NO_MKDOCS_2_WARNING := 1

.PHONY: serve site zensical test test-long lint bench

# Without the solver's runtime the lesson is still whole, so only publishing insists on it.
serve: .venv/docs
	-$(BIN)/python -m fibdoc.site.solver
	$(BIN)/mkdocs serve

site: .venv/docs
	$(BIN)/python -m fibdoc.site.solver
	$(BIN)/mkdocs build --strict

zensical: .venv/zensical
	$(BIN)/python -m fibdoc.site.zensical

# The runtime and the bytecode are made first, so that no worker or build makes them again.
test: CHOSEN := not long
test-long: CHOSEN := long
test test-long: .venv/dev
	-$(BIN)/python -m fibdoc.site.solver
	$(BIN)/python -m compileall -q fibdoc
	$(BIN)/pytest --numprocesses 2 --dist worksteal -m "$(CHOSEN)"

lint: .venv/dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy

bench: .venv/dev
	$(BIN)/python tests/bench/run.py

# One stamp for each extra, so that pip runs only when the dependencies change.
.venv/docs .venv/zensical .venv/dev: pyproject.toml
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[$(@F)]"
	touch $@
