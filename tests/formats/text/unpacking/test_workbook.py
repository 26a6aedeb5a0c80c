import io
import zipfile

import openpyxl
import pytest

from edgerain.core.values.errors import InputError
from edgerain.formats.text.unpacking import workbook
from support import foreign, read, write
from support.files import T, graph_in, load, saved, weights_in
from support.replays import assert_replays_without_guessing

CITIES = [["Towns, 2020"], [], ["name", "weight"], ["#1 town", 1.234], ['a "b"\nc', "2"], [7, 3e20]]


def book(**sheets):
    made = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = made.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "hidden" else "visible"
        for row in rows:
            sheet.append(row)
    return saved(made.save)


def test_the_one_sheet_that_shows_data_is_read():
    loaded = load(book(towns=CITIES, hidden=[[1]]), with_names=True)
    assert loaded.sides[0].expanded().tolist() == [1.234, 2, 3e20]
    assert (loaded.names.to_pylist(), loaded.sheet) == (["#1 town", 'a "b" c', "7"], "towns")


def test_one_of_several_sheets_is_chosen():
    content = book(old=[[1], [2]], new=[[3], [4]])
    assert weights_in(content, sheet="NEW") == weights_in(content, sheet="3") == [3, 4]
    assert weights_in(book(README=[["By us"]], new=[[3], [4]])) == [3, 4]
    for sheet in (None, "1", "other"):
        with pytest.raises(InputError, match=r"'old', 'new'.*`sheet`|`sheet`.*'old', 'new'"):
            load(content, sheet=sheet)


@pytest.mark.parametrize("cell", [None, "#DIV/0!", "=A1*2"])
def test_no_cell_is_lost(cell):
    with pytest.raises(InputError, match="line 3"):
        load(book(w=[["weight"], [1], [cell], [3]]))


def test_a_sheet_and_labels_go_through_replay(cli):
    write(
        "w.xlsx",
        book(notes=[["see w"]], w=[["name", "weight"], *zip("abcd", [3] * 4, strict=True)]),
    )
    write("c.xlsx", book(c=[["name", "group"], *zip("dcba", "yyxx", strict=True)]))
    said = cli(
        "generate w.xlsx --sheet w --communities c.xlsx --mixing 0.5 -o g.txt --vertices v.csv"
    )
    assert "sheet 'w'" in said.err
    assert [line[-1] for line in read("v.csv").decode().replace('"', "").split()[1:]] == list(
        "xxyy"
    )
    assert cli("replay g.txt.json").out.encode() == read("g.txt")
    assert "--sheet is for a workbook" in cli("weights list:1,2 --sheet 1", status=2).err


def test_traps_are_refused(monkeypatch):
    content, trap = book(w=[[1]]), io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(trap, "w") as changed:
        for name in source.namelist():
            entity = b'<!DOCTYPE w [<!ENTITY a "aa">]>' * name.endswith("sheet2.xml")
            changed.writestr(name, entity + source.read(name))
    with pytest.raises(InputError, match="entity 'a'"):
        load(trap.getvalue())
    monkeypatch.setattr(workbook, "MAX_WORKBOOK_BYTES", 999)
    with pytest.raises(InputError, match="unpacks to more than"):
        load(content)


@pytest.mark.parametrize(
    "numbers", [(1, 2, 3, 4), (4, 2, 1, 3), (1, 2**20, 2**20 + 1, 1_100_000)], ids=str
)
def test_every_row_is_read_in_the_order_of_its_number(numbers):
    ends = dict(zip(sorted(numbers), [(1, 2), (1, 3), (2, 3), (3, 4)], strict=True))
    assert graph_in(foreign.workbook([(k, *ends[k]) for k in numbers])) == (T, "")
    backwards = foreign.workbook([(k, ends[k][1], f"v{k}") for k in numbers], columns="BA")
    assert weights_in(backwards) == [2, 3, 3, 4]


@pytest.mark.parametrize(
    ("number", "message"), [(1, "two rows with the number 1"), (10**12, "a row with"), (0, "a row")]
)
def test_an_impossible_row_number_is_refused(number, message):
    with pytest.raises(InputError, match=message):
        graph_in(foreign.workbook([(1, 1, 2), (number, 2, 3)]))


def test_the_sheet_is_recorded(cli):
    path = write("w.xlsx", book(README=[["By us"]], new=[[3], [4], [2]]))
    assert assert_replays_without_guessing(cli, "generate", path)["weights"]["sheet"] == "new"
