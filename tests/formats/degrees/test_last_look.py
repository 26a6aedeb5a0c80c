import random

import pytest

from support.files import graph_in, load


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


@pytest.mark.parametrize(
    ("name", "by_r"), [("Old Town", "Old.Town"), ("Anna", "Anna."), ("3-M", "X3.M")]
)
def test_a_name_that_r_has_changed_is_shown_in_both_spellings(name, by_r):
    assert f"{name!r} and {by_r!r}" in graph_in(f"from,to\n{name},Bo\nBo,{by_r}\n")[1]


def test_names_with_dots_are_no_sign_by_themselves():
    assert graph_in("from,to\nSt. Gallen,a.org\na.org,b.org\nb.org,J.R.\n") == ([1, 2, 2, 1], "")


def rows_of(row):
    rng = random.Random(0)
    pairs = (rng.sample(range(60), 2) for _ in range(200))
    return "".join(row(k, f"v{u}", f"v{v}") + "\n" for k, (u, v) in enumerate(pairs))


@pytest.mark.parametrize(
    ("row", "sign", "ends"),
    [
        (lambda k, u, v: f"{u} kind{k % 3} {v}", "only 3 different values", "1,3"),
        (lambda k, u, v: f"{u} ref{k * 37 % 211} {v}", "a new value in every row", "1,3"),
        (lambda k, u, v: f"{u} lab{k % 40} {v}", "share no names", "1,3"),
    ],
)
def test_a_column_that_is_no_end_is_passed_over_or_doubted(row, sign, ends):
    right = graph_in(rows_of(lambda k, u, v: f"{u} {v}"))
    degrees, warning = graph_in(rows_of(row))
    assert (degrees, warning) == right or (sign in warning and f"--column {ends}" in warning)
    assert graph_in(rows_of(row), column=ends) == right
    assert graph_in(rows_of(row), column="1,2")[1] == ""


def test_two_columns_that_share_no_names_may_be_two_sets():
    text = rows_of(lambda k, u, v: f"{u} film{k % 40}")
    assert "--two-mode" in graph_in(text)[1]
    assert graph_in(text, two_mode=True)[1] == graph_in(text, directed=True)[1] == ""


def test_a_star_with_named_ends_and_a_tree_give_no_alarm():
    assert graph_in("from,to\n" + "".join(f"0,{k}\n" for k in range(1, 99)), directed=True)[1] == ""
    assert graph_in("".join(f"{k} {k // 3} 0.5\n" for k in range(1, 99)))[1] == ""


@pytest.mark.parametrize(
    ("content", "options", "note"),
    [
        ("day,from,to\n1,zoe,al\n2,al,bo\n", {}, "the first edge joins 'zoe' and 'al'"),
        ("7 3\n3 5\n5 7\n", {"directed": True}, "the first edge leads from 7 to 3"),
        ("*Vertices 3\n*Edges\n3 1\n1 2\n", {}, "the first edge joins 3 and 1"),
    ],
)
def test_the_summary_shows_the_first_edge(content, options, note):
    assert note in load(content, "g.txt", "degrees:", **options).notes


def test_a_row_with_no_break_spaces_is_doubted_and_a_name_with_one_is_not():
    assert "no-break" in graph_in("a\u00a0pp\u00a0b\na pp c\nb pp c\nd\n", "g.sif")[1]
    assert graph_in("New\u00a0York pp York\nYork pp Leeds\n", "g.sif") == ([1, 2, 1], "")
