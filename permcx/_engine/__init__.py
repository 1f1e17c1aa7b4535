"""The fast path: windows → codes → counts → Rényi's entropy, for one series or many."""
