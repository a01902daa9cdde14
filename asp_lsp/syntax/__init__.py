"""Text to statements with spans, and back to text. Parsing never fails: it gives a tree plus problems."""
