import pytest

from support import finish, process


@pytest.mark.slow
def test_processes_that_start_cold_share_a_cache_that_spares_the_next(tmp_path, scale):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    runs = [
        finish(each)
        for each in [process("gnp 50 0.1", cache) for _ in range(16 if scale > 1 else 2)]
    ]
    again = finish(process("gnp 50 0.1", cache))
    assert {out for out, _ in runs} == {again[0]}
    assert any("Compiling" in err for _, err in runs)
    assert "Compiling" not in again[1]
