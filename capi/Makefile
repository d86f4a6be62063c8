# make install PREFIX=DIR   the header, both libraries and mbcp.pc; DESTDIR is honoured
# make check                the tests, under valgrind
# make examples bench header

PREFIX ?= /usr/local
CARGO ?= cargo
CARGO_TARGET_DIR ?= $(CURDIR)/target
CFLAGS ?= -O2 -g

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SONAME := libmbcp.so.0
BUILT := $(abspath $(CARGO_TARGET_DIR))/release
STAGE := $(abspath $(CARGO_TARGET_DIR))/c
ROOT = $(DESTDIR)$(WHOLE_PREFIX)
WHOLE_PREFIX = $(if $(filter /%,$(firstword $(PREFIX))),$(PREFIX),$(CURDIR)/$(PREFIX))

WARNINGS := -Wall -Wextra -Werror
MBCP = $$(PKG_CONFIG_PATH="$(STAGE)/lib/pkgconfig" pkg-config --cflags --libs mbcp) -Wl,-rpath,"$(STAGE)/lib"
SOFIA = $$(pkg-config --cflags --libs sofia-sip-ua | sed 's/-I/-isystem /g')
VALGRIND := valgrind -q --error-exitcode=9 --leak-check=full

.PHONY: all install stage examples check bench header

all:
	$(CARGO) rustc --locked --release --lib --target-dir "$(CARGO_TARGET_DIR)" -- -C link-arg=-Wl,-soname,$(SONAME)

install: all
	install -d "$(ROOT)/include" "$(ROOT)/lib/pkgconfig"
	install -m 644 mbcp.h "$(ROOT)/include"
	install -m 644 "$(BUILT)/libmbcp_capi.a" "$(ROOT)/lib/libmbcp.a"
	install -m 755 "$(BUILT)/libmbcp_capi.so" "$(ROOT)/lib/$(SONAME)"
	ln -sf $(SONAME) "$(ROOT)/lib/libmbcp.so"
	{ echo "prefix=$(WHOLE_PREFIX)" | sed 's/ /\\ /g'; sed 's/@VERSION@/$(VERSION)/' mbcp.pc.in; } >"$(ROOT)/lib/pkgconfig/mbcp.pc"

# What follows is built as a user's program would be, against an installed copy.
stage:
	$(MAKE) install PREFIX="$(STAGE)" DESTDIR=

examples: stage
	$(CC) -std=c99 -pedantic $(WARNINGS) $(CFLAGS) -o "$(STAGE)/answer" examples/answer.c $(MBCP)
	$(CC) -std=gnu99 $(WARNINGS) $(CFLAGS) -o "$(STAGE)/sofia_server" examples/sofia_server.c $(MBCP) $(SOFIA)

check: examples
	$(CARGO) test --locked --target-dir "$(CARGO_TARGET_DIR)"
	$(CC) -std=c99 -pedantic $(WARNINGS) -fsyntax-only -x c mbcp.h
	$(CXX) -std=c++11 -pedantic $(WARNINGS) -fsyntax-only -x c++ mbcp.h
	$(CC) -std=c99 -pedantic $(WARNINGS) $(CFLAGS) -o "$(STAGE)/api" tests/api.c $(MBCP) -lpthread
	$(VALGRIND) "$(STAGE)/api" tests/session.json
	$(CC) -std=c99 $(CFLAGS) -o "$(STAGE)/api_static" tests/api.c -I. "$(STAGE)/lib/libmbcp.a" -lpthread -ldl -lm
	"$(STAGE)/api_static" tests/session.json
	cd ../examples && $(VALGRIND) "$(STAGE)/answer" server.toml sdp/offer.sdp sdp/audio-answer.sdp >"$(STAGE)/answer.sdp"
	grep -q '^a=fmtp:MBCP queuing=1; mb_priority=1;' "$(STAGE)/answer.sdp"

bench: stage
	$(CC) -std=gnu99 $(WARNINGS) $(CFLAGS) -o "$(STAGE)/bench" benches/sofia.c $(MBCP) $(SOFIA)
	"$(STAGE)/bench"

header:
	UPDATE_HEADER=1 $(CARGO) test --locked --target-dir "$(CARGO_TARGET_DIR)" --test header
