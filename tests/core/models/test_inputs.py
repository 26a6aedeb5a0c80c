def test_sums_of_two_sides(cli):
    cli("generate list:0.1,0.2 --in-weights list:0.3,0")
    assert "have 2 and 4" in cli("generate list:1,1 --in-weights list:2,2", status=2).err
    cli("generate list:1,1 --in-weights list:2,2 --mean-degree 1")
    assert all(u < 2 <= v < 5 for u, v in cli("generate list:9,9 --bipartite list:3x6").rows)
