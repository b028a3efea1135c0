PYTHON ?= python3
VENV ?= .venv
# The install compiles these, so a change to one calls for it again.
COMPILED := $(shell grep -rl --include='*.py' '^. cython:' fairsuite) $(shell find fairsuite -name '*.pxd')

.PHONY: demo test

demo: $(VENV)/installed
	@$(VENV)/bin/python examples/demo.py

test: $(VENV)/installed-for-tests
	$(VENV)/bin/python -m pytest -q -n auto --maxprocesses 4

$(VENV)/bin/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml setup.py $(COMPILED) | $(VENV)/bin/python
	$(VENV)/bin/python -m pip install --quiet --editable .
	@touch $@

$(VENV)/installed-for-tests: pyproject.toml setup.py $(COMPILED) | $(VENV)/bin/python
	$(VENV)/bin/python -m pip install --quiet --editable '.[test]'
	@touch $@ $(VENV)/installed
