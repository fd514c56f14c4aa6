"""Rules that depend on both the usable and the failed parts, solved on the grid of those two.

box  The rectangle of the grid that one interval can reach. Only that part is computed.
"""
