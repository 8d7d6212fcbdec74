# Every target sets up what it needs, in a virtual environment of its own.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
export PATH := $(BIN):$(PATH)

.PHONY: demo test oldest export outputs bench docs explore

demo: .venv-demo/ready  ## the generator of a credit-rating chain
	@.venv-demo/bin/python scripts/demo.py

test: .venv/ready  ## lint, types, export, notebooks, packaging, site and explorers
	$(BIN)/python scripts/check.py

oldest: .venv-oldest/ready  ## the interface's tests, on the oldest versions that we declare
	.venv-oldest/bin/python scripts/oldest.py test

export: .venv/ready  ## write padelog/ and README.md from the notebooks
	$(BIN)/nbdev_export
	$(BIN)/python scripts/readme.py

outputs: .venv/ready  ## rerun the notebooks and store their outputs; ONLY=03_dense picks some
	$(BIN)/python scripts/outputs.py $(ONLY)

bench: .venv/ready  ## measure speed and memory; ONLY=batches picks a section
	$(BIN)/python scripts/bench.py $(ONLY)

docs: .venv/ready  ## build the book in _site/
	$(BIN)/python scripts/site_build.py

explore: .venv/ready  ## serve the explorers on localhost
	$(BIN)/python scripts/explore.py

.venv/ready: settings.ini setup.py scripts/requirements-dev.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@

.venv-demo/ready: settings.ini setup.py
	$(PYTHON) -m venv .venv-demo
	.venv-demo/bin/pip install --quiet --editable .
	touch $@

.venv-oldest/ready: settings.ini setup.py scripts/requirements-dev.txt
	$(PYTHON) -m venv --clear .venv-oldest
	.venv-oldest/bin/python scripts/oldest.py pins > .venv-oldest/pins.txt
	.venv-oldest/bin/pip install --quiet --requirement .venv-oldest/pins.txt --editable .
	touch $@
