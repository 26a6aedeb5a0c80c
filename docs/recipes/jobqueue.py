"""Make a graph in shards, on Dask workers that run as Slurm jobs.

Usage: python jobqueue.py OUT SHARDS ARGUMENT..., where the arguments are an edgerain command.

The script needs dask-jobqueue. Dask's scheduler has no authentication, so set the environment
variable INTERFACE to a network interface that only the cluster can reach, such as ib0. The default
is loopback, which is enough for a cluster of one node.
"""

import os
import subprocess
import sys

from dask_jobqueue import SLURMCluster

out, shards, *arguments = sys.argv[1:]
interface = os.environ.get("INTERFACE", "lo")
# Dask serves a health page even with no dashboard, and by default on every interface.
health_page = "127.0.0.1:0"

with SLURMCluster(
    cores=1,
    memory="2GiB",
    walltime="01:00:00",
    interface=interface,
    scheduler_options={"dashboard": False, "dashboard_address": health_page},
    # Workers retire before the walltime, and their shards pass to new ones.
    worker_extra_args=[
        *("--lifetime", "55m", "--lifetime-stagger", "4m"),
        *("--no-dashboard", "--dashboard-address", health_page),
    ],
) as cluster:
    cluster.adapt(maximum_jobs=int(os.environ.get("JOBS", "2")))
    where = ["-o", out, "--shards", shards, "--scheduler", cluster.scheduler_address]
    status = subprocess.call(["edgerain", *arguments, *where])
sys.exit(status)
