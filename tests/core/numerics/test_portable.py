import numpy as np

from edgerain.core.numerics import portable


def test_elementary_functions_are_within_four_units():
    rng = np.random.default_rng(0)
    wide, small = np.exp(rng.uniform(-700, 700, 10**5)), np.exp(rng.uniform(-40, 0, 10**5))
    signed = np.concatenate([small, -small, rng.uniform(-700, 700, 10**5)])
    for ours, theirs in [
        (portable.log_each(wide), np.log(wide)),
        (portable.log_each(1 + small), np.log(1 + small)),
        (portable.log1p_each(-small), np.log1p(-small)),
        (portable.exp_each(signed), np.exp(signed)),
        (portable.exp_each(signed, less_one=True), np.expm1(signed)),
    ]:
        assert (np.abs(ours - theirs) <= 4 * np.spacing(np.abs(theirs))).all()
