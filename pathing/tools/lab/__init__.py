"""`pathing lab`. The modules here hold its state and need no display; `ui` draws that state."""
