"""The command line: it parses the arguments, calls the library once, and prints the result."""
