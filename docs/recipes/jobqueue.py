"""Shards on Slurm jobs that Dask starts:  python jobqueue.py OUT SHARDS ARGUMENT...

It needs dask-jobqueue. The scheduler has no authentication, so set INTERFACE to a network that
only the cluster can reach, such as ib0. The default, loopback, serves a cluster of one node.
"""

import os
import subprocess
import sys

from dask_jobqueue import SLURMCluster

out, shards, *arguments = sys.argv[1:]
interface = os.environ.get("INTERFACE", "lo")
health_page = "127.0.0.1:0"  # served even with no dashboard, by default on every interface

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
