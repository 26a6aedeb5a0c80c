def test_the_checksum_is_as_documented(cli):
    def mix(z):
        z = (z + 0x9E3779B97F4A7C15) % 2**64
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        return z ^ z >> 31

    total = sum(mix(mix(u) + v) for u, v in cli("gnp 40 0.3").rows) % 2**64
    assert cli("gnp 40 0.3 --first-id 1 -o g.graph --json").json["checksum"] == f"{total:016x}"
