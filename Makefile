PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --config-settings editable_mode=strict --editable

.PHONY: demo quick test statistics lint bench clean
.DELETE_ON_ERROR:

demo: $(VENV)/linked
	mkdir -p demo
	$(BIN)/edgerain generate powerlaw:n=1e6,exponent=2.5,mean=16,max=2000 -o demo/graph.txt
	head -n 3 demo/graph.txt

quick: $(VENV)/linked $(VENV)/dev
	$(BIN)/pytest -q -n 2 -m "not slow"

test: $(VENV)/linked $(VENV)/dev
	$(BIN)/pytest -q -n 2

statistics: $(VENV)/linked $(VENV)/dev
	$(BIN)/pytest -q -n 2 --long

# Ruff limits the branches of a function. Radon also counts each `and`, `or` and comprehension, and
# its rank D starts at 21.
lint: $(VENV)/linked $(VENV)/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	found=$$($(BIN)/radon cc --show-complexity --min D formats) && echo "$$found" && test -z "$$found"
	$(BIN)/mypy --strict
	$(BIN)/lint-imports --no-cache

# An environment of its own: Numba imports SciPy where it finds it, and a plain install has none.
bench: $(VENV)/linked $(VENV)/bench
	$(PYTHON) -m venv $(VENV)-plain
	$(VENV)-plain/bin/python -m pip install --quiet .
	$(BIN)/python scripts/bench.py --edgerain $(VENV)-plain/bin/edgerain $(BENCH)

clean:
	rm -rf $(VENV) $(VENV)-plain build demo *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

# A strict editable install links each source file, so it is renewed when a folder changes.
$(VENV)/linked: pyproject.toml $(shell find api cli core formats -type d ! -name __pycache__) | $(BIN)/python
	$(INSTALL) .
	touch $@

$(VENV)/dev $(VENV)/bench: pyproject.toml | $(VENV)/linked
	$(INSTALL) ".[$(@F)]"
	touch $@
