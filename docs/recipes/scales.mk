# Build graphs with 2^SCALE vertices, exactly 16 edges per vertex, scrambled ids and edge weights:
#
#   make -f scales.mk                          scales 20 to 26, on this machine
#   make -f scales.mk SCALES="28 32 36" slurm  as Slurm job arrays
SCALES ?= 20 22 24 26
FORMAT ?= wel
SEED ?= 1
# The largest degree grows as the square root of n, so that hubs lose few of their edges.
WEIGHTS = powerlaw:n=2^$*,exponent=2.3,mean=32,max=$$((4 << $* / 2))
GRAPH = generate $(WEIGHTS) --edges $$((16 << $*)) --exact --seed $(SEED) \
	--scramble --edge-weights integer:1,255
SLURM := $(dir $(lastword $(MAKEFILE_LIST)))slurm.sh

.PHONY: all slurm
.DELETE_ON_ERROR:
.SECONDARY:

all: $(SCALES:%=scale-%-$(SEED).$(FORMAT))
slurm: $(SCALES:%=submit-%)

scale-%-$(SEED).$(FORMAT):
	edgerain $(GRAPH) -o $@

# The counting pass of --exact runs once, and each shard replays the manifest that it prints. To
# spread that pass over a Dask cluster, give COUNT="--shards 20000 --scheduler ADDRESS".
plan-%-$(SEED).json:
	$(SRUN) edgerain $(GRAPH) --format null $(COUNT) --json > $@

# A shard has 2^26 edges, or fewer at small scales.
submit-%: plan-%-$(SEED).json
	$(SLURM) scale-$*-$(SEED).$(FORMAT) $$((($* > 22) ? 1 << ($* - 22) : 1)) replay $<
