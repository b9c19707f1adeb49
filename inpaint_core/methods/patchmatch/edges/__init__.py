"""Edges that run through a hole: finding their ends, pairing those, and drawing them first (after Sun et al. 2005).

Points and directions are complex numbers here, x + iy, so that multiplying by i turns a heading into its normal.
"""
