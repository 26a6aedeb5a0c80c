import pytest

from support.files import graph_in


@pytest.mark.parametrize("other", ["BERN", "\uff22ern", '"Bern\u00a0"'])
def test_two_spellings_are_two_vertices_and_a_warning(other):
    degrees, warning = graph_in(f"from,to\nBern,Biel\n{other},Biel\n")
    assert (degrees, "'Bern' and" in warning) == ([1, 2, 1], True)


def test_a_word_among_numbers_is_named():
    assert "'oops'" in graph_in("".join(f"{k} {k + 1}\n" for k in range(20)) + "7 oops\n")[1]


def test_a_title_is_doubted_only_where_lone_edges_are_rare():
    assert "--header" in graph_in("my network\na b\nb c\nc d\n")[1]
    assert graph_in("oak elm\nash yew\nfir box\nbay fig\n") == ([1] * 8, "")


def test_a_missing_value_among_names_is_named():
    assert "'NA' is read as a vertex" in graph_in('"from","to"\n"a","b"\n"b",NA\n')[1]


def test_rows_that_are_mostly_loops():
    rows = "".join(f"{'FLE'[k % 3]},{'FLE'[k % 3 if k % 5 else 0]},{k}\n" for k in range(40))
    assert "loops" in graph_in("from,to,day\n" + rows)[1]


def test_counts_of_zero_under_their_usual_headings():
    assert "weight is 0 for 1 edge" in graph_in("Var1,Var2,Freq\na,x,1\na,y,0\nb,y,3\n")[1]
