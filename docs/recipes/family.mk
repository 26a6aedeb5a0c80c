# A family of benchmark graphs:  make -j 4 -f family.mk
# Make compares only times, so each name holds its parameters: graphs/N-EXPONENT-SEED.FORMAT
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

# One thread each, since -j already fills the machine.
graphs/%.$(FORMAT): | graphs
	edgerain generate powerlaw:n=$(call field,1),exponent=$(call field,2),mean=16,max=500 \
		--seed $(call field,3) --threads 1 --quiet -o $@
	edgerain check --quiet $@

graphs:
	mkdir $@
