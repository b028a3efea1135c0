"""Questions about all optimal solutions at once: the list, who is in them, and the lottery over them."""
