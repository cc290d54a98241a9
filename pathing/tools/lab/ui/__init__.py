"""The lab's window. Importing anything from here needs OpenGL."""
