"""Solid followers: a crowd's steps, played out in real time. Start reading at `movement`."""
