"""What the patch methods share: the fill front, its priority queue, and the search."""
