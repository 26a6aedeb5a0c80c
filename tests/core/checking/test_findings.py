from support import write


def test_a_bare_file_gets_form_and_statistics(cli):
    verdict = cli("check --json", write("g.txt", "# star\n0 1\n0 2\n0 4\n")).json
    assert [(each["test"], each["passed"]) for each in verdict["findings"]] == [
        ("form", True),
        ("law", None),
    ]
    assert [row["vertices"] for row in verdict["statistics"]["degree_histogram"]] == [1, 3, 1]
    assert "No such file" in cli("check missing.txt", status=2).err
