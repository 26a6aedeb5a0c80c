#!/usr/bin/env bash
# Start a one-node Slurm cluster on loopback, run a command, and stop the cluster:
#   with_slurm.sh COMMAND...
# The script needs root, and Debian's packages slurm-wlm and munge. It keeps all of the cluster's
# state in a temporary folder.
set -euo pipefail
state=$(mktemp -d)
chmod 755 "$state"
daemons=()

stop() {
    scancel --quiet --user="$(id -un)" 2>/dev/null || true
    for _ in $(seq 50); do
        [ -z "$(squeue --noheader 2>/dev/null)" ] && break
        sleep 0.2
    done
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$state"
}
trap stop EXIT

export SLURM_CONF=$state/slurm.conf
mkdir "$state/controller" "$state/node"
cat >"$SLURM_CONF" <<END
ClusterName=loopback
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthInfo=socket=$state/munge.socket
SlurmUser=root
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=8000
PartitionName=all Nodes=ALL Default=YES State=UP
END

mungekey --create --keyfile="$state/munge.key"
munged -F --key-file="$state/munge.key" --socket="$state/munge.socket" \
    --pid-file="$state/munged.pid" --seed-file="$state/munged.seed" 2>"$state/munged.log" &
daemons+=($!)
for _ in $(seq 50); do [ -S "$state/munge.socket" ] || sleep 0.1; done

# With NoInAddrAny a daemon listens on the address of its host name, which must be loopback.
if ! getent ahostsv4 "$(hostname)" | grep -q '^127\.'; then
    echo "$(hostname) does not resolve to a loopback address. Add it to /etc/hosts" >&2
    exit 1
fi
slurmctld -D 2>"$state/slurmctld.log" &
daemons+=($!)
slurmd -D 2>"$state/slurmd.log" &
daemons+=($!)

for _ in $(seq 100); do
    if [ "$(sinfo --noheader --format=%t 2>/dev/null)" = idle ]; then
        "$@"
        exit
    fi
    sleep 0.3
done
tail "$state"/*.log >&2
exit 1
