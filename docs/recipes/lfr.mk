# Build LFR benchmark graphs over a range of mixings, and plot in nmi.png how well the Leiden
# algorithm finds their communities:  make -j 4 -f lfr.mk
# Each graph is lfr/MIN-MAX-MIXING-SEED.txt, where MIN and MAX bound the community sizes. Its ground
# truth is in the .csv file of the same name. Graphs are made again if WEIGHTS, or a file that it
# names, has changed.
WEIGHTS ?= powerlaw:n=4000,exponent=2,mean=20,max=50
SIZES ?= 10-50 20-100
MIXINGS ?= 0.1 0.2 0.3 0.4 0.5 0.55 0.6 0.65 0.7 0.75 0.8 0.9
SEEDS ?= 1 2 3 4 5

SCORE := $(dir $(lastword $(MAKEFILE_LIST)))nmi.py
GRAPHS := $(foreach c,$(SIZES),$(foreach m,$(MIXINGS),$(foreach s,$(SEEDS),lfr/$c-$m-$s.txt)))
INPUT := $(wildcard $(lastword $(subst :, ,$(firstword $(WEIGHTS)))))
field = $(word $1,$(subst -, ,$*))
# Make compares only the times of files. So a setting is kept in a file, which this command rewrites
# only when the setting has changed.
record = echo $1 | cmp -s - $@ || echo $1 > $@

.PHONY: always
.DELETE_ON_ERROR:

nmi.png: $(GRAPHS) $(GRAPHS:.txt=.csv) lfr/graphs
	python $(SCORE) $@ $(GRAPHS)

# Each graph gets one thread, because make -j already keeps every core busy.
lfr/%.txt lfr/%.csv: lfr/weights $(INPUT)
	edgerain generate $(WEIGHTS) --fit --mixing $(call field,3) --seed $(call field,4) \
		--communities powerlaw:exponent=1,min=$(call field,1),max=$(call field,2) \
		--threads 1 --quiet -o lfr/$*.txt --vertices lfr/$*.csv

lfr/weights: always | lfr
	@$(call record,$(WEIGHTS))

lfr/graphs: always | lfr
	@$(call record,$(GRAPHS))

lfr:
	mkdir $@
