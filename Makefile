# Each target makes the virtual environment that it needs.
PYTHON ?= python3
USER_ENV := .venv
DEV_ENV := .venv-dev
STUBS := $(DEV_ENV)/stubs

PIP_INSTALL := bin/pip install --quiet --disable-pip-version-check
# mpy-cross has no wheel for some machines, so it is installed apart, and may fail.
COMPILER := 'mpy-cross>=1.26.1' 2>/dev/null || echo "There is no mpy-cross for this machine, so deploy will copy source."

.PHONY: demo test check lint bench mutate package deploy repl clean

demo: $(USER_ENV)/ready
	$(USER_ENV)/bin/ledchips demo $(ARGS)

deploy: $(USER_ENV)/ready
	$(USER_ENV)/bin/ledchips deploy $(if $(PORT),--port $(PORT)) $(ARGS)

repl: $(USER_ENV)/ready
	$(USER_ENV)/bin/mpremote $(if $(PORT),connect $(PORT)) repl

test: lint
	$(DEV_ENV)/bin/pytest -n auto --dist worksteal $(ARGS)

check: lint
	$(DEV_ENV)/bin/pytest -n auto --dist worksteal --no-firmware -rfE $(ARGS)

lint: $(DEV_ENV)/ready
	$(DEV_ENV)/bin/ruff check .
	$(DEV_ENV)/bin/ruff format --check .
	MYPYPATH=$(STUBS) $(DEV_ENV)/bin/mypy --no-site-packages lib/ledchips
	$(DEV_ENV)/bin/mypy tools/ledchips_tools

bench: $(DEV_ENV)/ready
	$(DEV_ENV)/bin/python -m ledchips_tools.bench $(ARGS)

mutate: $(DEV_ENV)/ready
	$(DEV_ENV)/bin/python tests/mutate.py $(ARGS)

# Run this after changing a driver, or adding, moving or removing a module of the library.
package:
	PYTHONPATH=tools $(PYTHON) -m ledchips_tools.mip

clean:
	rm -rf $(USER_ENV) $(DEV_ENV) .hypothesis .mypy_cache .pytest_cache .ruff_cache

$(USER_ENV)/ready: pyproject.toml
	$(PYTHON) -m venv $(USER_ENV)
	$(USER_ENV)/$(PIP_INSTALL) --editable .
	$(USER_ENV)/$(PIP_INSTALL) $(COMPILER)
	touch $@

# MicroPython's stubs go in a folder of their own, where they cannot hide CPython's modules from the tools.
$(DEV_ENV)/ready: pyproject.toml tests/rebuild_emulator.py
	$(PYTHON) -m venv $(DEV_ENV)
	$(DEV_ENV)/$(PIP_INSTALL) --editable '.[dev]'
	$(DEV_ENV)/$(PIP_INSTALL) $(COMPILER)
	$(DEV_ENV)/$(PIP_INSTALL) --upgrade --target $(STUBS) 'micropython-rp2-stubs==1.25.0.*'
	$(DEV_ENV)/$(PIP_INSTALL) --upgrade --target $(STUBS)-newest 'micropython-rp2-stubs==1.29.0.*'
	$(DEV_ENV)/bin/python tests/rebuild_emulator.py
	touch $@
