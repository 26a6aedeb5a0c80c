"""Our files, as the real readers see them."""

import shutil
import subprocess

import numpy as np
import pytest

GRAPH = "generate powerlaw:n=40000,exponent=2.2,mean=9 --shuffle"  # several stripes
SMALL = "generate list:200x4,3x60,50x0.2,9x0"


def edges(cli, command):
    cli(command, "-o", "plain.txt")
    return np.loadtxt("plain.txt", ndmin=2)


def tool(name, *arguments):
    if not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    return subprocess.run([name, *arguments], capture_output=True, check=True).stdout


def sorted_pairs(pairs):
    return sorted([min(pair), max(pair)] for pair in pairs)
