# Build and check a graph for each combination of size, exponent and seed:  make -j 4 -f family.mk
# Make compares only the times of files, and would not notice a changed parameter. So each file's
# name holds its parameters: graphs/N-EXPONENT-SEED.FORMAT
SIZES ?= 1e4 1e5 1e6
EXPONENTS ?= 2.2 2.8
SEEDS ?= 1 2
FORMAT ?= graph

GRAPHS := $(foreach n,$(SIZES),$(foreach e,$(EXPONENTS),$(foreach s,$(SEEDS),\
	graphs/$n-$e-$s.$(FORMAT))))
field = $(word $1,$(subst -, ,$*))

.PHONY: all
.DELETE_ON_ERROR:

all: $(GRAPHS)

# Each graph gets one thread, because make -j already keeps every core busy.
graphs/%.$(FORMAT): | graphs
	edgerain generate powerlaw:n=$(call field,1),exponent=$(call field,2),mean=16,max=500 \
		--seed $(call field,3) --threads 1 --quiet -o $@
	edgerain check --quiet $@

graphs:
	mkdir $@
