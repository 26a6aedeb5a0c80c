"""Small files as other programs write them. Most hold a triangle with a tail and a lone vertex."""

import io
import json
import zipfile

import scipy.io

from support.files import saved

NAMES = ["oak", "elm", "ash", "yew", "fir"]
PAIRS = [(0, 1), (0, 2), (1, 2), (2, 3)]
ROWS = [[int((u, v) in PAIRS or (v, u) in PAIRS) for v in range(5)] for u in range(5)]
SERIALS = ["71", "64", "68", "90", "62"]  # Cytoscape's own ids


def archive(members):
    """A zip archive whose bytes are always the same."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as made:
        for name, content in members.items():
            made.writestr(zipfile.ZipInfo(name), content)
    return packed.getvalue()


def netzschleuder(folder="", **changed):
    tables = {
        "edges": "# source, target, weight, time\r\n0,1,2,9\r\n2,0,0.5,8\r\n1,2,1,7\r\n2,3,4,6\r\n",
        "nodes": "# index, name, _pos\r\n"
        + "".join(f'{k},{name},"array([ 1.5, -2])"\r\n' for k, name in enumerate(NAMES)),
        "gprops": '# prop_name, value\r\nname,trees\r\ncitation,"A. Ash, \\"Trees,\\"\n1998"\r\n',
    }
    return archive({f"{folder}{name}.csv": text for name, text in (tables | changed).items()})


def mat(compressed=False, /, **variables):
    content = saved(lambda file: scipy.io.savemat(file, variables, do_compression=compressed))
    return b"MATLAB 5.0 MAT-file".ljust(116) + content[116:]  # without the time of writing


def workbook(rows, columns="AB"):
    """A workbook with these rows in this order. Each is its number, and then its cells."""
    main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    package = "http://schemas.openxmlformats.org/package/2006"
    links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
    cell = '<c r="{}{}" t="inlineStr"><is><t>{}</t></is></c>'.format
    data = "".join(
        f'<row r="{number}">'
        + "".join(cell(column, number, text) for column, text in zip(columns, texts, strict=True))
        + "</row>"
        for number, *texts in rows
    )
    return archive({
        "[Content_Types].xml": f'<Types xmlns="{package}/content-types">'
        f'<Override PartName="/xl/workbook.xml" ContentType="{kind}"/></Types>',
        "xl/workbook.xml": f'<workbook xmlns="{main}" xmlns:r="{links}"><sheets>'
        '<sheet name="ties" sheetId="1" r:id="s"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": f'<Relationships xmlns="{package}/relationships">'
        f'<Relationship Id="s" Type="{links}/worksheet" Target="s.xml"/></Relationships>',
        "xl/s.xml": f'<worksheet xmlns="{main}"><sheetData>{data}</sheetData></worksheet>',
    })  # fmt: skip


def _links(ids, **more):
    return [{"source": ids[u], "target": ids[v], **more} for u, v in PAIRS]


def _graphml(keys, ids, data):
    nodes = "".join(
        f'<node id="{own}">{data.format(id=own, name=name)}</node>\n'
        for own, name in zip(ids, NAMES, strict=True)
    )
    edges = "".join(f'<edge source="{ids[u]}" target="{ids[v]}"/>\n' for u, v in PAIRS)
    return f'<graphml>{keys}<graph edgedefault="directed">\n{nodes}{edges}</graph></graphml>'


def gephi_json(kind, **edge):
    keys = ["11", "2", "30", "4", "0"]
    nodes = [{"key": k, "attributes": {"label": n}} for k, n in zip(keys, NAMES, strict=True)]
    edges = _links(keys, attributes={"weight": 2})
    edges[0] |= edge
    return json.dumps({"attributes": {}, "options": {"type": kind}, "nodes": nodes, "edges": edges})


_ELEMENTS = [{"data": {"id": name}} for name in NAMES], [{"data": e} for e in _links(NAMES)]
JSON = {
    name: json.dumps(value)
    for name, value in {
        "matrix": ROWS,
        "neighbours": [[1, 2], [0, 2], [0, 1, 3], [2], []],
        "keyed": {"names": NAMES, "matrix": ROWS},
        "split": {"columns": NAMES, "index": NAMES, "data": ROWS},
        "objects": {
            name: dict(zip(NAMES, row, strict=True)) for name, row in zip(NAMES, ROWS, strict=True)
        },
        "weighted": {
            name: {other: 2 for other, cell in zip(NAMES, row, strict=True) if cell}
            for name, row in zip(NAMES, ROWS, strict=True)
        },
        "elements": {"elements": _ELEMENTS[1][:2] + _ELEMENTS[0] + _ELEMENTS[1][2:]},
        "bare elements": _ELEMENTS[0] + _ELEMENTS[1],
        "data": {
            "nodes": [{"id": name, "data": {"age": 3}} for name in NAMES],
            "links": _links(NAMES, data=[1]),
        },
        "cyjs": {
            "elements": {
                "nodes": [
                    {"data": {"id": own, "shared_name": name, "name": name, "SUID": int(own)}}
                    for own, name in zip(SERIALS, NAMES, strict=True)
                ],
                "edges": [{"data": edge} for edge in _links(SERIALS, name="a (pp) b")],
            }
        },
        "graphviz": {
            "name": "G",
            "directed": False,
            "_subgraph_cnt": 1,
            "objects": [{"name": "cluster_x", "_gvid": 0, "nodes": [1, 2]}]
            + [{"_gvid": k, "name": name, "label": "\\N"} for k, name in enumerate(NAMES, 1)],
            "edges": [
                {"_gvid": k, "tail": u + 1, "head": v + 1, "penwidth": "2", "weight": str(k + 1)}
                for k, (u, v) in enumerate(PAIRS)
            ],
        },
    }.items()
} | {"gephi": gephi_json("undirected")}

CYTOSCAPE_GRAPHML = _graphml(
    "".join(f'<key attr.name="{k}" for="node" id="{k}"/>' for k in ("SUID", "shared name", "name")),
    SERIALS,
    '<data key="SUID">{id}</data><data key="shared name">{name}</data>'
    '<data key="name">{name}</data>',
)
YED = _graphml(
    '<key for="node" id="d6" yfiles.type="nodegraphics"/>',
    [f"n{k}" for k in range(5)],
    '<data key="d6"><y:ShapeNode><y:NodeLabel hasText="false"/><y:NodeLabel>{name}<y:LabelModel>\n'
    "<y:SmartNodeLabelModel/></y:LabelModel>\n</y:NodeLabel></y:ShapeNode></data>",
)
GEPHI_GML = (
    'graph [ Creator "Gephi" directed 1\n'
    + "".join(f'node [ id {k} label "{name}" ]\n' for k, name in enumerate(NAMES))
    + "".join(f"edge [ id 9 source {u} target {v} directed 0 ]\n" for u, v in PAIRS)
    + "]"
)
IGRAPH_DOT = (
    "/* Created by igraph 1.0.0 */\ngraph {\n"
    + "".join(f"  {k} [\n    name={name}\n  ];\n" for k, name in enumerate(NAMES))
    + "".join(f"  {v} -- {u} [name=tie];\n" for u, v in PAIRS)
    + "}\n"
)
TITLED_PAJEK = "Trees of the wood, 1998\n\n*Vertices 5\n*Edges\n1 2\n1 3\n2 3\n3 4\n"
LFS_POINTER = f"version https://git-lfs.github.com/spec/v1\noid sha256:{'7' * 64}\nsize 4096\n"

# Files that reading version 2 accepted and read otherwise, with the options that show it.
# tests/stored/2/foreign.json has what that version wrote from each with the options DRAW.
DRAW = "--mean-degree 4 --multi --seed 1 --names"
_LETTERS = {"columns": list("abc"), "index": list("abc"), "data": [[0, 1, 1], [1, 0, 0], [1, 0, 0]]}
READ_OTHERWISE_BEFORE = {
    "pointer.csv": (LFS_POINTER, ""),
    "disordered.xlsx": (workbook([(1, 1, 2), (3, 2, 3), (2, 3, 4), (4, 1, 3)]), ""),
    "gephi.json": (JSON["gephi"], "--directed"),
    "gephi.gml": (GEPHI_GML, "--directed"),
    "cytoscape.cyjs": (JSON["cyjs"], ""),
    "cytoscape.graphml": (CYTOSCAPE_GRAPHML, ""),
    "yed.graphml": (YED, ""),
    "igraph.dot": (IGRAPH_DOT, ""),
    "graphviz.json": (JSON["graphviz"], ""),
    "data.json": (JSON["data"], ""),
    "split.json": (json.dumps(_LETTERS), ""),
    "pairs.txt": (json.dumps(PAIRS), ""),
    "nested.json": (json.dumps({"ties": PAIRS}), ""),
    "titled.net": ("Wood trees\n*Vertices 3\n*Edges :1\n1 2\n2 3\n", ""),
}
