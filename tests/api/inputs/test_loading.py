from support import write


def test_two_files_must_list_their_names_in_one_order(cli):
    out, into = write("out.csv", "name,w\na,1\nb,2\n"), write("in.csv", "name,w\nb,1\na,2\n")
    assert "different orders" in cli("generate", out, "--in-weights", into, status=2).err
