# Build graphs with 2^SCALE vertices, exactly 16 edges per vertex, random ids and edge weights:
#
#   make -f scales.mk                          scales 20 to 26, on this machine
#   make -f scales.mk SCALES="28 32 36" slurm  as Slurm job arrays
#
# A graph is made again if WEIGHTS, or a file that it names, has changed.
SCALES ?= 20 22 24 26
FORMAT ?= wel
SEED ?= 1
# The largest degree grows as the square root of n, so that hubs lose few of their edges.
WEIGHTS = powerlaw:n=2^$*,exponent=2.3,mean=32,max=$$((4 << $* / 2))

# METIS, ParHIP and Graphalytics need sorted edges, so their random ids come from --shuffle, which
# takes memory for every vertex. ParHIP's files hold no edge weights.
ENDING := $(firstword $(subst ., ,$(FORMAT)))
IDS := $(if $(filter graph metis bgf e,$(ENDING)),--shuffle,--scramble)
EDGE_WEIGHTS := $(if $(filter bgf,$(ENDING)),,--edge-weights integer:1,255)
GRAPH = generate $(WEIGHTS) --edges $$((16 << $*)) --exact --seed $(SEED) $(IDS) $(EDGE_WEIGHTS)

OUT := scale-%-$(SEED).$(FORMAT)
PLAN := plan-%-$(SEED).json
# Graphalytics has its vertices and its settings in files of their own.
FILES := $(OUT) $(if $(filter e,$(FORMAT)),scale-%-$(SEED).v scale-%-$(SEED).properties)
INPUT := $(wildcard $(lastword $(subst :, ,$(firstword $(WEIGHTS)))))
SLURM := $(dir $(lastword $(MAKEFILE_LIST)))slurm.sh
# Make compares only the times of files. So each target's command is kept in a file, which this
# rewrites only when the command has changed.
RECORD = echo $(GRAPH) | cmp -s - $@ || echo $(GRAPH) > $@

.PHONY: all slurm always
.DELETE_ON_ERROR:

all: $(foreach each,$(FILES),$(SCALES:%=$(each)))
slurm: $(SCALES:%=submit-%)

$(FILES): $(OUT).command $(INPUT)
	edgerain $(GRAPH) -o scale-$*-$(SEED).$(FORMAT)

# The counting pass of --exact runs once, and each shard replays the manifest that it prints. To
# spread that pass over a Dask cluster, give COUNT="--shards 20000 --scheduler ADDRESS".
$(PLAN): $(PLAN).command $(INPUT)
	$(SRUN) edgerain $(GRAPH) --format null $(COUNT) --json > $@

# A shard has 2^26 edges, or fewer at small scales.
submit-%: $(PLAN)
	$(SLURM) scale-$*-$(SEED).$(FORMAT) $$((($* > 22) ? 1 << ($* - 22) : 1)) replay $<

$(OUT).command: always
	@$(RECORD)

$(PLAN).command: always
	@$(RECORD)

# Make would delete the plans and the commands as intermediate files, if no rule named them.
$(foreach each,$(PLAN) $(PLAN).command $(OUT).command,$(SCALES:%=$(each))):
