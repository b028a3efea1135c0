"""What is known about the vertices of a graph that was read: groups, costs and pins."""
