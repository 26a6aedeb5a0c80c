from support import shell


def test_numba_must_be_allowed_to_compile():
    ran = shell("NUMBA_DISABLE_JIT=1 edgerain gnp 5 0.5")
    assert (ran.returncode, ran.stdout) == (2, "")
    assert "Unset NUMBA_DISABLE_JIT" in ran.stderr
