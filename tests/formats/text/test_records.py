from edgerain.formats.text import input_file as source
from support.files import weights_in


def test_rows_may_straddle_blocks(monkeypatch):
    monkeypatch.setattr(source, "BLOCK_BYTES", 7)
    monkeypatch.setattr("edgerain.formats.text.lines.BLOCK_BYTES", 400)
    text = "".join(f'"two\r\nlines {k}",{k}.5\r\n' for k in range(300))
    assert weights_in(text.encode("utf-16")) == [k + 0.5 for k in range(300)]
