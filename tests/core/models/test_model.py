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
