"""A grid as each walker sees it, and the journal of edits."""
