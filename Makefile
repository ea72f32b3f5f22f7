# Set-up only: the study is in the Snakefile. ARGS goes to Snakemake, as in `make ARGS=--dry-run`.
PYTHON ?= python3
BIN := .venv/bin
SYNC := UV_PROJECT_ENVIRONMENT=.venv $(BIN)/uv sync --quiet --frozen --inexact --compile-bytecode

# Stamps are named by content and place, so a new lock or a moved folder sets up again, and
# otherwise nothing needs the network.
KEY := $(shell { pwd -P; cat uv.lock pyproject.toml; } | cksum | cut -d' ' -f1)
READY := .venv/ready-$(KEY)

.PHONY: all quick test lint

all: $(READY)-setup
	$(BIN)/python -m snakemake $(ARGS)

quick: $(READY)-setup
	$(BIN)/python -m snakemake $(ARGS) --configfile config/quick.yaml

test: $(READY)-test
	$(BIN)/python -m pytest -m "not slow" --numprocesses 2 --dist loadfile

lint: $(READY)-test
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m snakefmt --check Snakefile workflow/rules
	$(BIN)/python -m mypy

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "wexp needs Python 3.11 or newer: run make PYTHON=/path/to/python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet "uv==$$(sed -n '/^name = "uv"$$/{n;s/[^0-9.]//gp;}' uv.lock)"

$(READY)-%: | $(BIN)/uv
	@echo "Setting up .venv from uv.lock ($*)"
	$(SYNC) --python $(BIN)/python --group $*
	@find .venv -maxdepth 1 -name 'ready-*' ! -name 'ready-$(KEY)-*' -delete
	@touch $@
