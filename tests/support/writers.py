"""A NetworkX graph written by each library, in each of its formats and with each of its options."""

import json
from functools import partial
from pathlib import Path

import igraph
import networkit
import networkx as nx
import numpy as np
import scipy.io
import scipy.sparse

KEEPS, DROPS = True, False  # vertices that have no edges
DELIMITERS = {"space": " ", "tab": "\t", "comma": ",", "semicolon": ";", "bar": "|"}


def as_igraph(graph):
    made = igraph.Graph.from_networkx(graph)
    made.vs["name"] = [str(name) for name in made.vs["_nx_name"]]
    del made.vs["_nx_name"]
    return made


def by_igraph(method, *arguments, **options):
    return lambda graph, path: getattr(as_igraph(graph), method)(path, *arguments, **options)


def by_networkit(name):
    def write(graph, path):
        numbered = nx.convert_node_labels_to_integers(graph)
        made = networkit.nxadapter.nx2nk(numbered, "weight" if nx.is_weighted(graph) else None)
        networkit.writeGraph(made, path, getattr(networkit.Format, name))

    return write


def by_frame(make, method, **options):
    return lambda graph, path: getattr(make(graph), method)(path, **options)


def as_json(make):
    return lambda graph, path: Path(path).write_text(json.dumps(make(graph)))


def sparse(graph):
    return nx.to_scipy_sparse_array(graph)


def square(graph):
    return nx.to_pandas_adjacency(graph)


def bits(graph):
    return nx.to_pandas_adjacency(graph, weight=None).clip(upper=1).astype(int)


def with_blanks(graph):
    return square(graph).replace(0, np.nan)


def edges(graph):
    return nx.to_pandas_edgelist(graph)


def turned(graph):
    return edges(graph).iloc[:, ::-1]


def edge_array(graph):
    return np.array([edge[:2] for edge in nx.convert_node_labels_to_integers(graph).edges])


def _networkx():
    for word, sign in DELIMITERS.items():
        for data in (True, False):
            write = partial(nx.write_edgelist, delimiter=sign, data=data)
            yield f"edgelist {word} {data}.txt", DROPS, write
        yield f"weighted {word}.txt", DROPS, partial(nx.write_weighted_edgelist, delimiter=sign)
        yield f"adjlist {word}.txt", KEEPS, partial(nx.write_adjlist, delimiter=sign)
        yield f"multiline {word}.txt", KEEPS, partial(nx.write_multiline_adjlist, delimiter=sign)
    yield "percent.txt", KEEPS, partial(nx.write_adjlist, comments="%")
    yield "latin.txt", KEEPS, partial(nx.write_adjlist, encoding="latin-1")
    for ending in ("", ".gz", ".bz2"):
        yield f"g.gml{ending}", KEEPS, nx.write_gml
        yield f"g.net{ending}", KEEPS, nx.write_pajek
        yield f"g.graphml{ending}", KEEPS, nx.write_graphml
        yield f"g.gexf{ending}", KEEPS, nx.write_gexf
    for option in ("prettyprint", "infer_numeric_types", "named_key_ids"):
        write = partial(nx.write_graphml_xml, **{option: option != "prettyprint"})
        yield f"{option}.xml", KEEPS, write
    for page in ("utf-16", "latin-1", "ascii"):
        yield f"{page}.graphml", KEEPS, partial(nx.write_graphml_xml, encoding=page)
        yield f"{page}.gexf", KEEPS, partial(nx.write_gexf, encoding=page)
    for version in ("1.1draft", "1.2draft", "1.3"):
        yield f"{version}.gexf", KEEPS, partial(nx.write_gexf, version=version, prettyprint=False)
    yield "g.dot", KEEPS, nx.nx_pydot.write_dot
    for make in (nx.node_link_data, nx.adjacency_data, nx.cytoscape_data):
        yield f"{make.__name__}.json", KEEPS, as_json(make)
    yield "lists.json", KEEPS, as_json(nx.to_dict_of_lists)
    yield "dicts.json", KEEPS, as_json(nx.to_dict_of_dicts)


def _igraph():
    for name in ("gml", "graphml", "graphmlz", "pajek", "dot", "leda", "adjacency"):
        yield f"g.{name}", KEEPS, by_igraph(f"write_{name}")
    yield "unprefixed.graphml", KEEPS, by_igraph("write_graphml", prefixattr=False)
    yield "commas.txt", KEEPS, by_igraph("write_adjacency", sep=",", eol="\r\n")
    yield "flow.txt", KEEPS, lambda g, path: as_igraph(g).write_dimacs(path, 0, 1, [1] * g.size())
    yield "edges.txt", DROPS, by_igraph("write_edgelist")
    for names in ("name", None):
        for weights in ("weight", None):
            yield f"{names} {weights}.ncol", DROPS, by_igraph("write_ncol", names, weights)
            yield f"lgl {names} {weights}.txt", KEEPS, by_igraph("write_lgl", names, weights)


def _networkit():
    for name in ("GML", "GraphML", "GEXF", "SNAP", "METIS"):
        yield f"{name}.txt", KEEPS, by_networkit(name)
    for name in ("CommaOne", "SpaceOne", "SpaceZero", "TabOne", "TabZero"):
        yield f"{name}.txt", DROPS, by_networkit(f"EdgeList{name}")
    for name in ("DOT", "LFR"):
        yield f"{name}.txt", DROPS, by_networkit(name)


def _scipy():
    def npz(layout, compressed, graph, path):
        scipy.sparse.save_npz(path, sparse(graph).asformat(layout), compressed)

    def mtx(form, options, graph, path):
        scipy.io.mmwrite(path, form(graph), **options)

    def dense(graph):
        return nx.to_numpy_array(graph)

    for layout in ("csr", "csc", "coo", "bsr", "dia"):
        yield f"{layout}.npz", KEEPS, partial(npz, layout, layout != "csr")
    for form in (sparse, dense):
        for symmetry in (None, "general"):
            options = {"symmetry": symmetry, "comment": "a graph"}
            yield f"{form.__name__} {symmetry}.mtx", KEEPS, partial(mtx, form, options)
    yield "pattern.mtx", KEEPS, partial(mtx, sparse, {"field": "pattern"})
    yield "dense.npy", KEEPS, lambda graph, path: np.save(path, dense(graph))
    yield "bool.npy", KEEPS, lambda graph, path: np.save(path, dense(graph) > 0)
    yield "dense.npz", KEEPS, lambda graph, path: np.savez(path, dense(graph))
    yield "dense.txt", KEEPS, lambda graph, path: np.savetxt(path, dense(graph))
    yield "dense.csv", KEEPS, lambda graph, path: np.savetxt(path, dense(graph), "%g", ",")
    yield "pairs.txt", DROPS, lambda graph, path: np.savetxt(path, edge_array(graph))
    yield "rows.txt", DROPS, lambda graph, path: np.savetxt(path, edge_array(graph).T, "%d")
    yield "pairs.npy", DROPS, lambda graph, path: np.save(path, edge_array(graph) * 1.0)
    yield "two.npz", DROPS, lambda g, path: np.savez(path, x=[1], edge_index=edge_array(g).T)


def _pandas():
    for index in (True, False):
        for make in (square, bits):
            for word, sign in DELIMITERS.items():
                for header in (True, False):
                    write = by_frame(make, "to_csv", sep=sign, index=index, header=header)
                    yield f"{make.__name__} {word} {index} {header}.csv", KEEPS, write
            yield f"{make.__name__} {index}.xlsx", KEEPS, by_frame(make, "to_excel", index=index)
        for make in (edges, turned):
            name = f"{make.__name__} {index}"
            for word, sign in DELIMITERS.items():
                yield f"{name} {word}.csv", DROPS, by_frame(make, "to_csv", sep=sign, index=index)
            yield f"{name}.parquet", DROPS, by_frame(make, "to_parquet", index=index)
            yield f"{name}.xlsx", DROPS, by_frame(make, "to_excel", index=index)
    for make, keeps in (square, KEEPS), (edges, DROPS):
        name = make.__name__
        yield f"{name} quoted.csv", keeps, by_frame(make, "to_csv", quoting=1)
        yield f"{name} words.csv", keeps, by_frame(make, "to_csv", quoting=2)
        yield f"{name} labelled.csv", keeps, by_frame(make, "to_csv", index_label="id")
        yield f"{name} as R.csv", keeps, by_frame(make, "to_csv", index_label=False, quoting=2)
        yield f"{name} commas.csv", keeps, by_frame(make, "to_csv", sep=";", decimal=",")
        yield f"{name} utf-16.csv", keeps, by_frame(make, "to_csv", encoding="utf-16")
        yield f"{name} moved.xlsx", keeps, by_frame(make, "to_excel", startrow=2, startcol=1)
        yield f"{name} other.xlsx", keeps, by_frame(make, "to_excel", engine="openpyxl")
        for ending in ("gz", "bz2", "xz", "zip"):
            yield f"{name}.csv.{ending}", keeps, by_frame(make, "to_csv")
    yield "blanks.csv", KEEPS, by_frame(with_blanks, "to_csv")
    yield "blanks.xlsx", KEEPS, by_frame(with_blanks, "to_excel")
    yield "missing.csv", KEEPS, by_frame(with_blanks, "to_csv", na_rep="NA")
    yield "truths.csv", KEEPS, by_frame(lambda graph: square(graph) > 0, "to_csv")
    yield "square.parquet", KEEPS, by_frame(lambda g: square(g).rename(columns=str), "to_parquet")
    for orient in ("records", "split", "index", "columns", "table"):
        yield f"{orient}.json", DROPS, by_frame(edges, "to_json", orient=orient)
    yield "lines.jsonl", DROPS, by_frame(edges, "to_json", orient="records", lines=True)


LIBRARIES = {
    "NetworkX": _networkx,
    "igraph": _igraph,
    "NetworKit": _networkit,
    "SciPy": _scipy,
    "pandas": _pandas,
}
