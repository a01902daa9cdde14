"""Names and where they stand: what definition, references, rename, completion and hover build on."""
