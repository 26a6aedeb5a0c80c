"""Files that appear whole: outputs, manifests, parts, and the room that there is for them."""
