"""Where cases come from: graphs, colors, rules, costs and pins, and relations between instances."""
