"""Work that can pause: its slices, its memory, its totals, and the threads that carry it on."""
