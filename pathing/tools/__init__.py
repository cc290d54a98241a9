"""The `pathing` command. These modules are a program, not part of the library's API."""
