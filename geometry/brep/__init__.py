"""The boundary representation (B-rep) of a solid as plain data, and the text that both CAD kernels read."""
