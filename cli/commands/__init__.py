"""One file for each command: options become values, and those go to one call."""
