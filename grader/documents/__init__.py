"""Users' files as text, and as trees of text that remember their lines."""
