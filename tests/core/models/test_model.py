import re

import pytest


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
