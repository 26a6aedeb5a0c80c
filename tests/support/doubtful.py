"""Small files about which a reader has a doubt or a complaint, and so gives advice."""

import json

import numpy as np

from support import foreign
from support.files import saved

_TIES = [(k % 7, (3 * k + 1 + k // 7) % 11) for k in range(40)]


def _rows(form, header=""):
    """Return 40 lines. `form` may use the line's number `k`, its ends `u` and `v`, and `few`."""
    return header + "".join(
        form.format(k=k, u=u, v=v, few=k % 2) + "\n" for k, (u, v) in enumerate(_TIES)
    )


def _array(rows):
    return saved(lambda file: np.save(file, np.array(rows)))


DOUBTFUL_FILES = {
    # Edge lists whose ends are in doubt.
    "few-values.txt": _rows("p{k} kind{few} p{v}"),
    "edge-ids.csv": _rows("e{k},a{u},a{v}"),
    "edge-numbers.txt": _rows("{k} {u} {v}"),
    "no-shared-names.csv": _rows("user{u},film{v}"),
    "loops.csv": _rows("a{u},a{u},a{v}"),
    "two-sets.txt": _rows("{u} {v}"),
    "ragged.txt": "1 2 3\n2 3\n3 4\n5\n",
    "relations.txt": "a pp b\na pp c d\ne\n",
    "relations.sif": "a\tbinds\tb\na\tbinds\tc\td\ne\n",
    "headed.sif": "source type target\na pp b\nb pp c\n",
    "blocks.txt": "# a\nb\nc\n# b\nc\n",
    # Edge weights.
    "two-values.csv": _rows("a{u},a{v},{k},0.{k}", "from,to,cost,length\n"),
    "unnamed-values.txt": _rows("a{u} a{v} 1.{k} 0.{k}"),
    "times.txt": _rows("a{u} a{v} 16000000{k:02}"),
    "signed.csv": "from,to,weight\na,b,-1\nb,c,2\nc,a,1\n",
    "gaps.csv": "from,to,weight\na,b,1\nb,c,\nc,a,1\n",
    "words.csv": "from,to,weight\na,b,1\nb,c,strong\nc,a,1\n",
    "attributes.txt": "a b {'cost': 1, 'length': 2}\nb c {'cost': 3, 'length': 1}\n",
    "arcs.gr": "p sp 3 2\na 1 2 5\na 2 3 -1\n",
    "signed.mtx": "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 -1\n3 2 4\n",
    # Declared directions and sides.
    "out.arcs": "% asym unweighted\n1 2\n2 1\n2 3\n2 3\n",
    "out.sides": "% bip unweighted\n1 1\n1 2\n2 2\n3 2\n",
    "arcs.graphml": foreign.YED,
    "sides.net": "*Vertices 4 2\n*Edges\n1 3\n1 4\n2 4\n",
    "sets.hgr": "2 4\n1 2 3\n2 3 4\n",
    "lists.graph": "4 4\n2 3\n1 3\n1 2 4\n3\n",
    "edges.graph": "1 2\n1 3\n2 3\n3 4\n",
    # Comments and headers.
    "hash-name.txt": "a b\na #c\nb #c\n#c d\n",
    "hashtags.csv": "#oak,#elm\n#oak,#ash\n#elm,#ash\n#ash,#yew\n",
    "hash-row.txt": "#a b\nc d\nd e\ne c\n",
    "hash-once.txt": "a b\nb c\n#d a\nc a\n",
    "hash-weighted.csv": "a,b,1\nb,c,2\n#d,e,3\nc,a,1\n",
    "struck-out.txt": "1 2\n#2 3\n3 1\n3 4\n",
    # Matrices.
    "no-banner.mtx": "1 2\n1 3\n2 3\n3 4\n",
    "no-sizes.mtx": "%%MatrixMarket matrix coordinate pattern general\n1 2\n1 3\n2 3\n",
    "one-name-differs.csv": ",a,b,c,d\na,0,1,1,0\nb,1,0,1,0\nc,1,1,0,1\ne,0,0,1,0\n",
    "other-names.csv": ",x,y,z\na,0,1,1\nb,1,0,1\nc,1,1,0\n",
    "oblong.txt": "0 1 1 0\n1 0 1 1\n1 1 0 0\n",
    "square.txt": "1 2 3\n2 3 1\n3 1 2\n",
    "square.npy": _array([[0, 1, 2], [1, 2, 5], [2, 0, 1]]),
    "pair.npy": _array([[0, 1], [1, 0]]),
    "wide.npy": _array([[0, 1, 2, 3, 4], [1, 2, 5, 0, 1], [2, 0, 1, 1, 1]]),
    "rows.json": json.dumps([[0, 1, 2], [1, 2, 5], [2, 0, 1], [3, 1, 1]]),
    # Files of other programs.
    "two.mat": foreign.mat(first=foreign.ROWS, second=foreign.ROWS),
    "tables.csv.zip": foreign.netzschleuder(),
    **{f"{name}.json": foreign.JSON[name] for name in ("matrix", "neighbours", "gephi", "data")},
}
