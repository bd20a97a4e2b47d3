# Each target sets up its own virtual environment in .venv, and rebuilds the engine if need be.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile
ENGINE := $(foreach types,$(shell find src -name '*.pxd'),$(types) $(types:.pxd=.py))

.PHONY: demo test test-bounds test-windows lint bench clean

demo: .venv/built
	mkdir -p build
	$(BIN)/openshop solve examples/party.csv --machines examples/party-machines.csv \
		--budget 70 --start 14:00 -o build/party.html
	@echo
	@echo "The report is in build/party.html. To open the page, run: $(BIN)/openshop serve"

test: .venv/built .venv/with-test
	$(BIN)/python -m pytest -n auto $(ARGS)

# The solvers' tests, on a copy that is compiled to check every index.
test-bounds: .venv/built .venv/with-test
	rm -rf build/checked && mkdir -p build/checked
	cp -R src compiling setup.py pyproject.toml README.md LICENSE build/checked
	cd build/checked && OPENSHOP_BOUNDS_CHECKS=1 CFLAGS=-O0 \
		../../$(BIN)/python setup.py --quiet build_ext --inplace --force
	PYTHONPATH=build/checked/src $(BIN)/python -m pytest tests/solvers $(ARGS)

# The tests under Wine, on a wheel for Windows. It needs wine and micromamba.
test-windows: .venv/built .venv/with-test
	$(BIN)/python -m tests.windows $(ARGS)

lint: .venv/built .venv/with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	$(BIN)/mypy --strict src

bench: .venv/built .venv/with-bench
	$(BIN)/python -m benchmarks $(ARGS)

clean:
	rm -rf .venv build dist src/*.egg-info $$(find src -name '*.so')

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

# pip would also byte-compile the packages' tests, which nothing here imports.
.venv/built: .venv/pyvenv.cfg pyproject.toml setup.py $(wildcard compiling/*.py) $(ENGINE)
	$(INSTALL) --editable .
	$(BIN)/python -m compileall -qq -x '/(tests|fontTools|pip|setuptools)/' src .venv/lib
	touch $@

# The packages of one extra. Asking pip for ".[extra]" would compile the engine once more.
.venv/with-%: .venv/pyvenv.cfg pyproject.toml
	$(INSTALL) $$($(BIN)/python -c "import tomllib; \
		print(*tomllib.load(open('pyproject.toml', 'rb'))['project']['optional-dependencies']['$*'])")
	touch $@
