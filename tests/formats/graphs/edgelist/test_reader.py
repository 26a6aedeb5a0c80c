import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import quickly, write
from support.files import degrees_of


@pytest.mark.slow
@quickly
@given(
    st.lists(st.tuples(st.integers(0, 12), st.integers(0, 12)), min_size=2, max_size=40),
    st.sampled_from(["{} {}", "{}\t{}\t1\t99", "{},{},0.5", "{};{}", "  {}   {} ", "{} {} {{}}"]),
    st.booleans(),
)
def test_repeats_loops_gaps_and_columns_change_nothing(pairs, form, directed):
    write("g.txt", "# a graph\n" + "".join(form.format(7 * u, 7 * v) + "\n" for u, v in pairs))
    ids = sorted({end for pair in pairs for end in pair})
    arcs = {(u, v) for u, v in pairs if u != v}
    arcs |= set() if directed else {(v, u) for u, v in arcs}
    expected = [[sum(arc[end] == i for arc in arcs) for i in ids] for end in range(1 + directed)]
    assert [side.tolist() for side in degrees_of("g.txt", directed=directed)] == expected


@pytest.mark.parametrize(
    ("content", "column"),
    [
        ("Ends,Ends\nsource,target\na,b\nb,c\n", None),
        (",source,target\n0,5,6\n1,6,7\n", None),
        ('"","V1","V2"\n"1",5,6\n"2",6,7\n', None),
        ("time,i,j\n20,1,2\n40,2,3\n", None),
        ("a -> b\nb -> c\n", None),
        ("20 1 2\n40 2 3\n", "2,3"),
    ],
)
def test_the_ends_are_found_among_other_columns(content, column):
    assert degrees_of(write("g.csv", content), column=column)[0].tolist() == [1, 2, 1]
