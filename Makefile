PYTHON ?= python3
VENV ?= .venv
# The install compiles these, so a change to one calls for it again.
COMPILED := $(shell grep -rl --include='*.py' '^. cython:' fairsuite) $(shell find fairsuite -name '*.pxd')

.PHONY: demo docs test

demo: $(VENV)/installed
	@$(VENV)/bin/python examples/demo.py

test: $(VENV)/installed-for-tests
	$(VENV)/bin/python -m pytest -q -n auto --maxprocesses 4

# Any warning fails: a broken link, a page that the README does not list, or a public name with no docstring.
docs: $(VENV)/installed-for-checks
	$(VENV)/bin/python -m sphinx --quiet --fail-on-warning --fresh-env --conf-dir docs . build/site

$(VENV)/bin/python:
	$(PYTHON) -m venv $(VENV)

# Bytecode is written here, since a command's start is much slower where Python may not write it.
define install
	$(VENV)/bin/python -m pip install --quiet --editable '.$(1)'
	@$(VENV)/bin/python -m compileall -q fairsuite
	@touch $(2) $@
endef

$(VENV)/installed: pyproject.toml setup.py $(COMPILED) | $(VENV)/bin/python
	$(call install)

$(VENV)/installed-for-tests: pyproject.toml setup.py $(COMPILED) | $(VENV)/bin/python
	$(call install,[test],$(VENV)/installed)

$(VENV)/installed-for-checks: pyproject.toml setup.py $(COMPILED) | $(VENV)/bin/python
	$(call install,[dev],$(VENV)/installed $(VENV)/installed-for-tests)
