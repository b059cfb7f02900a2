"""The compiled path: a floating-point simplex proposes, and integers decide."""
