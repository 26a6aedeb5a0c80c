"""The benchmark cases for writing files, and for the serial work that limits many cores."""

import resource
import shutil
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from page import Rows, judged, ratio
from timing import Machine, power, weight_file

SPEC = f"generate {power('5e7')}"
SAMPLES_A_SECOND = 500


def _dd(machine: Machine, *options: str) -> tuple[list[str], str]:
    """Return a `dd` command that writes as many bytes as the edge list, and that size as text."""
    blocks = machine.once(machine.ours(f"{SPEC} -o out.txt")).output_bytes >> 21
    command = ["dd", "if=/dev/zero", "of=out.dd", "bs=2M", f"count={blocks}", *options]
    return command, f"{blocks / 512:.1f} GiB"


def disk(machine: Machine) -> Rows:
    """Time writing an edge list to a real disk, directly and through the page cache."""
    with tempfile.TemporaryDirectory(dir=machine.disk) as folder:
        machine = replace(machine, folder=Path(folder))
        dd, size = _dd(machine, "oflag=direct", "conv=fsync")
        text = machine.ours(f"{SPEC} -o out.txt")
        a = machine.race(
            dd=dd,
            drawing=machine.ours(f"{SPEC} -o /dev/null"),
            direct=text,
            cached=["env", "EDGERAIN_DIRECT=0", *text],
        )
    yield ratio(f"{size} of text to the disk, over `dd oflag=direct`", a["direct"], a["dd"])
    slower = max(a["dd"], a["drawing"])
    yield ratio(
        "text to the disk, over the slower of `dd` and edgerain to `/dev/null`",
        a["direct"],
        slower,
        "<= 1.25",
    )
    yield ratio(
        "text to the disk: through the page cache, over direct writes", a["cached"], a["direct"]
    )


def tmpfs(machine: Machine) -> Rows:
    """Time writing three formats to tmpfs, and compare the edge list with `dd`."""
    dd, size = _dd(machine)
    endings = ("txt", "parquet", "graph")
    a = machine.race(
        # This extra run warms the memory, which a virtual machine is slow to touch at first.
        first=dd,
        dd=dd,
        **{name: machine.ours(f"{SPEC} -o out.{name}") for name in endings},
    )
    yield ratio(f"{size} of text to tmpfs, over `dd`", a["txt"], a["dd"], "<= 2")
    yield ratio("to tmpfs: Parquet over the edge list", a["parquet"], a["txt"], "<= 1.25")
    yield ratio("to tmpfs: METIS over the edge list", a["graph"], a["txt"], "<= 2.2")


def serial(machine: Machine) -> Rows:
    """Measure the serial work, and project the speed-up on more threads by Amdahl's law."""
    big = weight_file(machine, power("1e7"), "w7.npy")
    set_up = f"generate {big} --format null --shard 0/100000 --threads"
    a = machine.race(
        rounds=5,
        start=machine.ours("gnp 10 0.5 --format null"),
        one=machine.ours(f"{set_up} 1"),
        two=machine.ours(f"{set_up} 2"),
    )
    start, one, two = (a[name].seconds for name in ("start", "one", "two"))
    yield judged("start-up, all serial", "", start, unit="s")
    basis = f"{one - start:.2f} s on 1 thread, {two - start:.2f} s on 2"
    yield judged(
        "the serial part of set-up for 1e7 weights", basis, 2 * two - one - start, unit="s"
    )
    with tempfile.TemporaryDirectory(dir=machine.disk) as folder:
        for name, output in {"no output": "--format null", "text": f"-o {folder}/g.txt"}.items():
            held, work = _gil_seconds(machine, machine.ours(f"{SPEC} {output}"))
            basis = f"{held:.2f} s of {work - start:.1f} s"
            yield judged(
                f"the GIL is held, with {name}",
                basis,
                100 * (share := held / (work - start)),
                "<= 3",
                "%",
            )
            for threads in (8, 64):
                speed = 1 / (share + (1 - share) / threads)
                yield judged(
                    f"**projection**: speed-up on {threads} threads, with {name}", "", speed
                )


def _gil_seconds(machine: Machine, command: list[str]) -> tuple[float, float]:
    """Return how long a command holds the GIL while it draws and writes, and its CPU time.

    Both are in seconds. The first is the median of three runs that py-spy samples.
    """
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    machine.once(command)
    after, found = resource.getrusage(resource.RUSAGE_CHILDREN), []
    spy = shutil.which("py-spy", path=Path(sys.executable).parent) or "py-spy"
    options = f"record --gil --nonblocking --rate {SAMPLES_A_SECOND} --format raw -o gil.txt --"
    for _ in range(3):
        subprocess.run([spy, *options.split(), *command], cwd=machine.folder, capture_output=True)
        stacks = (machine.folder / "gil.txt").read_text(errors="replace").splitlines()
        (machine.folder / "gil.txt").unlink()
        own = [each for each in stacks if "_work (" in each or "write_body (" in each]
        found.append(sum(int(each.split()[-1]) for each in own) / SAMPLES_A_SECOND)
    return sorted(found)[1], sum(after[:2]) - sum(before[:2])
