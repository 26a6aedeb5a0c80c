"""The command line: it parses the arguments, makes one call of the library, and prints the result."""
