# Each target makes the virtual environment that it needs.
PYTHON ?= python3
USER_ENV := .venv
DEV_ENV := .venv-dev
STUBS := $(DEV_ENV)/stubs

.PHONY: demo test lint bench mutate deploy repl clean

demo: $(USER_ENV)/ready
	$(USER_ENV)/bin/ledchips demo $(ARGS)

deploy: $(USER_ENV)/ready
	$(USER_ENV)/bin/ledchips deploy $(if $(PORT),--port $(PORT)) $(ARGS)

repl: $(USER_ENV)/ready
	$(USER_ENV)/bin/mpremote $(if $(PORT),connect $(PORT)) repl

test: lint
	$(DEV_ENV)/bin/pytest -n auto $(ARGS)

lint: $(DEV_ENV)/ready
	$(DEV_ENV)/bin/ruff check .
	$(DEV_ENV)/bin/ruff format --check .
	MYPYPATH=$(STUBS) $(DEV_ENV)/bin/mypy --no-site-packages lib/ledchips
	$(DEV_ENV)/bin/mypy tools/ledchips_tools

bench: $(DEV_ENV)/ready
	$(DEV_ENV)/bin/python -m ledchips_tools.bench $(ARGS)

mutate: $(DEV_ENV)/ready
	$(DEV_ENV)/bin/python tests/mutate.py $(ARGS)

clean:
	rm -rf $(USER_ENV) $(DEV_ENV) .hypothesis .mypy_cache .pytest_cache .ruff_cache

$(USER_ENV)/ready: pyproject.toml
	$(PYTHON) -m venv $(USER_ENV)
	$(USER_ENV)/bin/pip install --quiet --disable-pip-version-check --editable .
	touch $@

# MicroPython's stubs go in a folder of their own, where they cannot hide CPython's modules from the tools.
$(DEV_ENV)/ready: pyproject.toml
	$(PYTHON) -m venv $(DEV_ENV)
	$(DEV_ENV)/bin/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	$(DEV_ENV)/bin/pip install --quiet --disable-pip-version-check --upgrade --target $(STUBS) 'micropython-rp2-stubs==1.25.0.*'
	touch $@
