"""The `machining` key, and the toolpaths that it asks for."""
