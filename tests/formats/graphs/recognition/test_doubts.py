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
