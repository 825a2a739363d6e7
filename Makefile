PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CARGO ?= cargo
GAP ?= gap
# FEATURES=mpi builds and tests the command with MPI.
FEATURES ?=
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
# The library is built apart from the command, so that it has none of the command's own dependencies. It reads files, which
# Python needs. The GAP package takes the same build from here, and one without the readers when it is built alone.
export LIBRARY_FEATURES ?= readers
LIBRARY := target/library/release
RUN_GAP := $(GAP) -q -A --quitonbreak -c 'SetPackagePath("MinDist", "$(CURDIR)/gap-package");'

.PHONY: all library command gap manual demo test bench header install install-gap dist clean
.NOTPARALLEL:

all: library command

library:
	$(CARGO) build --release --locked --lib --no-default-features --features "$(LIBRARY_FEATURES)" --target-dir target/library

command:
	$(CARGO) build --release --locked --bin mindist --features "$(FEATURES)"
	$(CARGO) build --release --locked --package mindist-check

gap:
	scripts/require gap
	cd gap-package && ./configure $(GAPROOT) && $(MAKE)

manual: gap
	scripts/require manual
	$(MAKE) -C gap-package doc

demo: gap
	$(RUN_GAP) examples/demo.g </dev/null

test:
	scripts/require gap manual test
	$(CARGO) test --locked --workspace --features "$(FEATURES)"
	$(MAKE) library manual
	tests/clients/run $(LIBRARY)
	$(MAKE) -C gap-package check
	MINDIST_LIBRARY=$(CURDIR)/$(LIBRARY) PYTHONPATH=bindings/python \
		$$(scripts/python) -m unittest discover --start-directory tests/hosts

bench:
	$(CARGO) bench --locked --bench report -- $(ARGS)

header:
	MINDIST_WRITE_HEADER=1 $(CARGO) test --locked --test header

install: all
	scripts/install $(LIBRARY) $(VERSION) "$(DESTDIR)" "$(PREFIX)" "$(LIBDIR)"

install-gap: manual
	scripts/install-gap $(GAP)

dist: manual
	scripts/require pdf
	$(MAKE) -C gap-package pdf
	scripts/dist $(VERSION)

clean:
	rm -rf target dist gap-package/bin gap-package/Makefile
