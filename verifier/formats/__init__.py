"""Reading and writing families. ``reading`` and ``writing`` are the ways in."""
