PYTHON ?= python3
VENV ?= .venv

.PHONY: demo test

demo: $(VENV)/installed
	@$(VENV)/bin/python examples/demo.py

test: $(VENV)/installed-for-tests
	$(VENV)/bin/python -m fairsuite.engine.precompile
	$(VENV)/bin/python -m pytest -q -n auto --maxprocesses 4

$(VENV)/bin/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(VENV)/bin/python
	$(VENV)/bin/python -m pip install --quiet --editable .
	@touch $@

$(VENV)/installed-for-tests: pyproject.toml | $(VENV)/bin/python
	$(VENV)/bin/python -m pip install --quiet --editable '.[test]'
	@touch $@ $(VENV)/installed
