"""Results as people read them: text, tables, LaTeX and pictures."""
