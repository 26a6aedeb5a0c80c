"""Commands and specs that several tests run."""

SMALL_POWER = "powerlaw:n=2000,exponent=2.3,mean=8"
GRAPHS = ["txt", "csv", "tsv", "parquet", "graph", "mtx", "npy", "bgf", "txt.gz", "graph.zst"]
TABLES, HYPER = ["txt", "csv", "parquet"], ["txt", "hgr", "hif", "parquet"]
MEDIUM_POWER = "powerlaw:n=3e4,exponent=2.3,mean=12"
HUB_POWER = "powerlaw:n=6e4,exponent=2.1,mean=20"
PART = "g.txt.parts/part-0000{}-of-00004.txt"
ENDLESS = "gnp 1e7 4e-6 -o g.txt.gz"  # 200 million edges
MEDIUM = "gnp 1e6 1.6e-5"


def failed(cli, command):
    verdict = cli(command, "--json", status=1).json
    return {each["test"]: each["detail"] for each in verdict["findings"] if each["passed"] is False}


def counts(cli, command, seeds):
    return [
        cli(command, "--seed", seed, "--format", "null", "--json").json["edges"]
        for seed in range(seeds)
    ]


def written(pid):
    with open(f"/proc/{pid}/io") as counts:
        return int(next(line for line in counts if line.startswith("wchar")).split()[1])
