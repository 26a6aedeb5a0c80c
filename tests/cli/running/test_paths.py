from support import read, write


def test_outputs_that_would_clash(cli):
    assert "standard output" in cli("gnp 5 0.5 --json", status=2).err
    assert "an input" in cli("generate", write("w.txt", "1\n2\n"), "-o", "w.txt", status=2).err
    assert "Create its folder" in cli("gnp 5 0.5 -o no/g.txt", status=2).err
    assert read("w.txt") == b"1\n2\n"
