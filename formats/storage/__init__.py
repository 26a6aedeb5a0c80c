"""All access to users' files: inputs, outputs that appear whole, manifests and parts."""
