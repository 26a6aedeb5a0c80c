"""Telling what a zip archive holds, from the names of its members."""

import re
import zipfile

from edgerain.formats.text.markup import MakeError

_README_OR_LICENCE = re.compile(r"(.*/)?(readme|licen[cs]e)[^/]*", re.I)
_NETZSCHLEUDER = ("edges.csv", "nodes.csv", "gprops.csv")
_MOST_LISTED = 6  # members that a message names


def members_of(archive: zipfile.ZipFile) -> list[str]:
    """Return the names of the files in an archive, without its folders and what macOS adds."""
    return [name for name in archive.namelist() if name[-1:] != "/" and "__MACOSX" not in name]


def is_other_workbook(members: list[str]) -> bool:
    """Return whether these are the parts of a workbook in .xlsb, .numbers or .ods."""
    return any(name.startswith(("xl/", "Index/")) or name == "mimetype" for name in members)


def are_arrays(members: list[str]) -> bool:
    """Return whether these are several NumPy arrays, as in an .npz file."""
    return len(members) > 1 and all(name.endswith(".npy") for name in members)


def netzschleuder_tables(members: list[str]) -> list[str] | None:
    """Return the members with the edges, the vertices and the graph's properties, in that order.

    The result is None unless there is one of each, as in a download from Netzschleuder.
    """
    found = [
        [name for name in members if name.rpartition("/")[2] == table] for table in _NETZSCHLEUDER
    ]
    return [names[0] for names in found] if all(len(names) == 1 for names in found) else None


def only_data_file(members: list[str], make_error: MakeError) -> str:
    """Return the one member that is no readme or licence, or raise InputError."""
    data = [name for name in members if not _README_OR_LICENCE.fullmatch(name)] or members
    if len(data) != 1:
        raise make_error(several_files(data), None)
    return data[0]


def several_files(members: list[str]) -> str:
    """Return the problem with an archive of these members, where one file is needed."""
    if not members:
        return "it is an archive with no files in it. Fetch it again"
    listed = ", ".join(repr(name[-40:]) for name in members[:_MOST_LISTED])
    more = " and others" * (len(members) > _MOST_LISTED)
    return f"it is an archive of several files ({listed}{more}). Unpack the one you need"
