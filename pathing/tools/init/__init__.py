"""`pathing init`: a first draft of a project file, from what a game's maps hold."""
