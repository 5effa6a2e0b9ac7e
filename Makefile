# `make run` and `make test` need only Node and npm. Each test-* target says which Debian packages it needs.
.PHONY: run test build lint test-install test-fix test-python test-console test-monitoring soak compare bench bench-check

SYSTEM_TEST = SYSTEM_TESTS=1 npx vitest run
# Huge pages help the JavaScript release that the benchmarks compare with. They do not reach the core's memory.
BENCH = GLIBC_TUNABLES=glibc.malloc.hugetlb=1 node --expose-gc

run: build
	node dist/gateway/cli/main.js demo

test: lint
	npx vitest run

# The compiler is also the type check.
build: node_modules/.package-lock.json
	npm run --silent build

lint: build
	npm run --silent lint

node_modules/.package-lock.json: package-lock.json
	npm ci --ignore-scripts
	touch $@

# git, and the npm registry
test-install: build
	$(SYSTEM_TEST) test/system/install

# g++ libquickfix-dev
test-fix: build
	$(SYSTEM_TEST) test/system/fix

# protobuf-compiler python3-protobuf python3-websockets
test-python: build
	$(SYSTEM_TEST) test/system/python

# chromium
test-console: build
	$(SYSTEM_TEST) test/system/console

# prometheus
test-monitoring: build
	$(SYSTEM_TEST) test/system/monitoring

# SEED=n starts from that seed.
soak: build
	SEED=$${SEED:-$$(date +%s)} SIMULATIONS=$${SIMULATIONS:-2000} FUZZ_RUNS=$${FUZZ_RUNS:-50000} \
		npx vitest run --testTimeout 3600000 test/simulation test/wire/frame-reader test/journal/fuzz test/market-data/fuzz

# git. COMMIT=c compares with that commit, and SEED=n DAYS=m plays m days from that seed.
compare: build
	$(SYSTEM_TEST) test/system/compare

bench: build
	$(BENCH) dist/bench/main.js

bench-check: build
	$(BENCH) dist/bench/check.js
