from hypothesis import given
from hypothesis import strategies as st

from support import quickly
from support.files import load


@quickly
@given(
    st.lists(
        st.tuples(st.text("abcé ,;'\"", min_size=1, max_size=6), st.integers(0, 10**8)),
        min_size=3,
        max_size=30,
    ),
    st.sampled_from([",.", ";,", ";.", "\t.", "\t,", "|."]),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["", "name|weight\n", "A title\n\nname|weight\n", "# note\n"]),
    st.booleans(),
)
def test_any_saved_table_reads_back(rows, signs, line_end, page, top, grouped):
    delimiter, mark = signs

    def line(name, cents):
        number = f"{cents / 100:{',' * grouped}.2f}".translate({46: mark, 44: ",."[mark == ","]})
        return (
            '"x'
            + name.replace('"', '""')
            + f'"{delimiter}'
            + (f'"{number}"' if delimiter in number else number)
            + "\n"
        )

    text = top.replace("|", delimiter) + "".join(line(*row) for row in rows)
    loaded = load(text.replace("\n", line_end).encode(page), with_names=True)
    assert loaded.sides[0].expanded().tolist() == [cents / 100 for _, cents in rows]
    assert loaded.names.to_pylist() == ["x" + name for name, _ in rows]
