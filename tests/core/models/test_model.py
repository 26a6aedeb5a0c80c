import re

import numpy as np
import pandas
import pytest

import edgerain
from edgerain.core.models.drawing import Batching, Drawing
from edgerain.core.models.graph.parameters import GnmParameters, GraphParameters
from edgerain.core.models.inputs import Inputs
from edgerain.core.models.model import Model
from edgerain.core.models.vertices import Vertices
from edgerain.core.values.arrays import Scratch
from edgerain.core.values.batch import Batch
from edgerain.core.values.errors import InputError
from edgerain.core.weights.runs import Weights
from support import read, write
from support.commands import failed
from support.toy_models import StubMatching, Triangles

DEGREES = [5] * 20 + [2] * 30 + [0] * 3
SPEC = "list:20x5,30x2,3x0"


@pytest.fixture
def stub_matching(monkeypatch):
    """Puts the toy model in the place of the plain graph."""
    monkeypatch.setattr("edgerain.core.models.graph.model.MODEL", StubMatching)


def pairs_of(drawing):
    (batch,) = drawing.after_counting_pass().sampler.batches(0, Scratch())
    return np.column_stack([batch.src, batch.dst])


def toy():
    return StubMatching(GraphParameters(multi=True), Inputs((Weights.of(DEGREES),)))


def test_the_base_has_no_law():
    with pytest.raises(TypeError, match="abstract"):
        Model(GraphParameters(), Inputs((Weights.of(DEGREES),)))
    with pytest.raises(InputError, match="stubs model has no formula for the probability"):
        toy().chances(np.array([[0], [1]]))
    assert not {"rates", "pair_rates", "hub", "edge_classes", "losses"} & set(dir(toy()))


def test_a_model_on_the_base_alone_is_drawn_for_any_seed():
    drawing = Drawing(toy(), Batching(), 1)
    first, second = pairs_of(drawing), pairs_of(drawing.with_seed(1))
    assert first.tolist() != second.tolist()
    for pairs in (first, second):
        assert np.bincount(pairs.ravel(), minlength=len(DEGREES)).tolist() == DEGREES


@pytest.mark.usefixtures("stub_matching")
def test_python_needs_only_the_base():
    model = edgerain.Model(DEGREES, multi=True)
    assert model.sample(3).degrees().tolist() == model.expected_degrees().tolist() == DEGREES
    with pytest.raises(InputError, match="no formula"):
        model.probability(0, 1)


@pytest.mark.slow
@pytest.mark.usefixtures("stub_matching")
@pytest.mark.parametrize("more", ["", "--shuffle --scramble --edge-weights integer:1,9"])
def test_the_commands_need_only_the_base(cli, more):
    command = f"generate {SPEC} --multi {more} -o g.txt"
    assert "exactly 80" in cli(command, "--dry-run").out
    forecast = cli(command, "--dry-run", "--json").json["forecast"]
    assert (forecast["isolated_vertices"], forecast["hub"]) == (3, None)
    assert cli(command, "--vertices", "v.csv", "--json").json["model"] == "stubs"
    verdict = cli("check g.txt --strict --json --plot p.svg").json
    assert [each["test"] for each in verdict["findings"]] == ["form", "manifest", "exact degrees"]
    assert verdict["law"] == [{"wrong": 0, "entries": 80}]
    if more:
        degrees = np.bincount(np.loadtxt("g.txt", int)[:, :2].ravel(), minlength=len(DEGREES))
        assert degrees.tolist() == [DEGREES[row] for row in pandas.read_csv("v.csv").row]


@pytest.mark.usefixtures("stub_matching")
def test_names_need_only_the_base(cli):
    write("w.csv", "name,weight\na,2\nb,1\nc,1\n")
    assert sorted(cli("generate w.csv --multi --names").out.split()) == list("aabc")


def test_a_models_own_test_sees_what_those_of_independent_pairs_cannot(cli, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("edgerain.core.models.graph.model.MODEL", StubMatching)
        cli(f"generate {SPEC} --multi -o g.txt --no-manifest")
        cli(command := f"check g.txt --multi --weights {SPEC}")
        write("g.txt", read("g.txt") + b"48 49\n")
        assert failed(cli, command) == {"exact degrees": "2 are wrong"}
    cli(command)


def test_a_models_own_tests_never_see_ids_out_of_range():
    tests = toy().law_tests()
    for last in (52, 53, -1):
        tests.add(Batch(np.array([0, 1]), np.array([1, last])))
    assert tests.entries == 2


@pytest.mark.parametrize("scramble", [False, True])
def test_a_model_may_have_no_weights_and_its_own_layout_of_copies(scramble):
    parameters = GnmParameters(scramble=scramble)
    model = Triangles(parameters, Triangles.prepare(parameters, Inputs()))
    vertices, ids = Vertices(model), np.arange(12)
    columns, (src, dst) = vertices.columns(ids), pairs_of(Drawing(model, Batching(), 1)).T
    assert list(columns) == ["row", "copy", "corner"]
    assert (columns["copy"][src] == columns["copy"][dst]).all()
    assert (columns["corner"] == 10 + 10 * columns["row"]).all()
    assert (vertices.ids_of(*vertices.origins(ids)) == ids).all()
    assert model.mean_digits(0) == pytest.approx(14 / 12)


@pytest.mark.parametrize(
    ("model", "degree"), [("nr", "4.05"), ("chung-lu", "4.5"), ("grg", "3.43")]
)
def test_a_shortfall_is_warned_of(cli, model, degree):
    assert (
        f"10, gives an expected degree of {degree},"
        in cli(f"generate list:3x10,10x1 --model {model} -q").err
    )
    assert cli(f"generate constant:n=1000,mean=3 --model {model} -q").err == ""


@pytest.mark.parametrize(
    "options",
    [
        "--dimension 2",
        "--dimension 2 --edges 30",
        "--dimension 2 --decay 1.5 --mean-degree 9",
        "--model grg",
        "--until 0.9 --edges 30",
        "--communities 2 --mixing 0",
    ],
)
def test_advice_names_only_options_that_could_be_added(cli, options):
    command = f"generate list:3x10,10x1 {options} -q"
    warning = cli(command).err
    assert "fall short" in warning
    for option in re.findall(r"--[a-z-]+", warning):
        assert option not in options
        cli(command.replace("3x10", "3x4"), option, *["9"] * (option == "--edges"))
