"""How agents move. Each folder here is an extension of its own, loaded when it is first used."""
