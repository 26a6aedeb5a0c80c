"""Every change in how files are read that could give a file other weights or other names.

A manifest has the `reading_version` under which its inputs were read, or none for version 1. Its
replay leaves out each change of a later version. A name here is either that of a rule, which
`first_match` then skips, or one that a reader passes to `ReadOptions.follows`.

From version 3 on, a manifest also records the result of each guess, and its replay runs no rule. A
new rule therefore needs only a line here, so that manifests of versions 1 and 2 do not meet it.
Only a change in a parser needs a new version.
"""

READING_VERSION = 3

# fmt: off
ADDED_IN = {
    # Version 1 took the rows of a text at face value.
    **dict.fromkeys((
        "weak_signatures", "layouts", "printed_forms", "counts_in_first_row", "counts_in_comments",
        "short_header", "ends_by_evidence", "repeated_headers", "stricter_rows",
    ), 2),
    **dict.fromkeys((
        "header_in_a_comment", "two_row_header", "prose_above_numbers", "header_by_its_names",
    ), 2),
    **dict.fromkeys((
        "labels_in_json", "labels_under_a_comment", "ids_after_labels", "several_labels",
    ), 2),

    # Edge lists, adjacency lists and matrices.
    **dict.fromkeys((
        "sif_extension", "link_signs", "first_dictionary", "names_spelt_otherwise",
        "headed_by_roles", "refuse_ends_in_one_cell", "header_above_lists", "extended_sif",
        "pair_of_known_headings", "headings_of_roles",
    ), 3),

    # Tables, comments and numbers.
    "rows_like_comments": 3,  # Earlier versions skip every line that starts with #, % or //.
    **dict.fromkeys(("code_fence", "grouped_counts", "affinity_by_any_names"), 3),

    # Workbooks, archives, and formats that describe themselves.
    **dict.fromkeys((
        "failed_downloads", "every_row_of_a_sheet", "direction_of_each_edge", "pajek_after_a_title",
        "cytoscape_names", "yed_labels", "gephi_labels", "dot_names",
        "rows_in_json", "matrix_in_json_as_given", "attributes_called_data",
        "graphviz_objects", "graphology_keys", "labelled_matrix", "lists_for_neighbours",
        "source_code", "dot_with_a_joined_title",
    ), 3),
}
# fmt: on
