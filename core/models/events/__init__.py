"""The model of a temporal network: contacts between pairs of vertices, in time order."""
