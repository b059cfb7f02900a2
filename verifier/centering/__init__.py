"""Sign vectors, betweenness, and the two games that give each item its eps and lateness."""
