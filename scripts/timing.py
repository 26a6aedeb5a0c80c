"""Tools with which bench.py measures the time and peak memory of whole processes."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

LONG_SECONDS = 20  # Another program that takes longer than this is run only once.


class Measure(NamedTuple):
    """The time, peak memory and output size of one run of a command."""

    seconds: float
    mebibytes: float
    output_bytes: int
    stopped: bool = False  # Whether the command was stopped at its time limit.

    def __str__(self) -> str:
        return f"{'over ' * self.stopped}{self.seconds:.{2 if self.seconds < 10 else 1}f} s"


@dataclass(frozen=True)
class Machine:
    """The programs and folders that a benchmark uses, with methods to run and time commands."""

    edgerain: str  # The path of the executable to time.
    pythons: list[str]  # The interpreters that are searched, in turn, for each other generator.
    folder: Path  # The working folder of the commands.
    disk: Path  # A folder on a real disk.

    def ours(self, words: str) -> list[str]:
        """Return a quiet edgerain command with these arguments.

        It gets two threads, unless `words` sets the threads or runs `check` or `weights`.
        """
        threads = (
            []
            if "--threads" in words or words.startswith(("check", "weights"))
            else ["--threads", "2"]
        )
        return [self.edgerain, *shlex.split(words), *threads, "--quiet"]

    def peer(self, module: str, words: str) -> list[str] | None:
        """Return a command that runs peers.py with `words`, or None if no Python has `module`."""
        finds = f"import importlib.util as u, sys; sys.exit(not u.find_spec('{module}'))"
        for python in self.pythons:
            if not subprocess.run([python, "-c", finds], check=False).returncode:
                return [python, str(Path(__file__).resolve().with_name("peers.py")), *words.split()]
        return None

    def once(self, command: list[str], limit: float = 900, **env: str) -> Measure:
        """Run and measure a command, and stop it if it takes more than `limit` seconds.

        Files named out.* count as its output, and are removed afterwards. If peers.py prints its
        own time, that time is returned in place of the time of the whole process.
        """
        started = time.perf_counter()
        process = subprocess.Popen(
            command,
            cwd=self.folder,
            env={**os.environ, **env},
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        alarm = threading.Timer(limit, os.kill, [process.pid, signal.SIGTERM])
        alarm.start()
        assert process.stdout
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        alarm.cancel()
        seconds, size = time.perf_counter() - started, 0
        process.returncode = os.waitstatus_to_exitcode(status)
        for output in self.folder.glob("out.*"):
            size += output.stat().st_size
            shutil.rmtree(output) if output.is_dir() else output.unlink()
        if process.returncode and seconds < limit:
            raise SystemExit(f"{shlex.join(command)} ended with status {process.returncode}")
        own_time = float(printed) if printed and command[1].endswith("peers.py") else seconds
        return Measure(own_time, usage.ru_maxrss / 1024, size, bool(process.returncode))

    def race(
        self, limit: float = 900, rounds: int = 3, **commands: list[str] | None
    ) -> dict[str, Measure]:
        """Run the commands in turn for several rounds, and return each one's fastest run by name.

        A command that is None is skipped. A slow command runs once, unless it is edgerain's.
        """
        best: dict[str, Measure] = {}
        for _ in range(rounds):
            for name, command in commands.items():
                is_ours = command is not None and command[0] == self.edgerain
                if command and (name not in best or is_ours or best[name].seconds < LONG_SECONDS):
                    found = self.once(command, limit)
                    best[name] = min(found, best.get(name, found))
                    print(
                        f"  {name}: {found}, {found.mebibytes:,.0f} MiB",
                        file=sys.stderr,
                        flush=True,
                    )
        return best


def power(vertices: str, mean: int = 16) -> str:
    """Return the WEIGHTS argument for the benchmark's power law with this many vertices."""
    return f"powerlaw:n={vertices},exponent=2.5,mean={mean}"


def weight_file(machine: Machine, spec: str, name: str) -> str:
    """Write the weights of `spec` in random order to `name` unless it exists; return `name`."""
    if not (machine.folder / name).exists():
        machine.once(machine.ours(f"weights {spec} --shuffle -o {name}"))
    return name
