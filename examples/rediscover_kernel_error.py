"""Find the error in the paper's kernel by fuzzing, and show that the corrected kernel does not have it.

As printed, the kernel fixes its reserve of isolated vertices at the start. A vertex that becomes isolated
later is deleted, though the budget may need it as padding.
"""

import fairsuite as fs

summary = fs.fuzz("planted:paper-kernel-reserve", max_findings=1, jobs=1)
finding = summary.findings[0]
instance = finding.instance
graph = finding.instance.graph

print(f"Case {finding.index} shows a fault: {finding.message}.")
print(f"Shrunk, it has {graph.n} vertices:")
print("  colors:", {name: graph.color_names(v) for v, name in enumerate(graph.names)})
print("  edges: ", [(graph.names[u], graph.names[v]) for u, v in graph.edges()])
print("  loops: ", [graph.names[v] for v in graph.loops])
print("  rule:  ", instance.rule)
print("The corrected kernel says:", fs.solve(instance, "kernel").summary())
