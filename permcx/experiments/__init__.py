"""The paper's figures and tables as data, each from one seeded call."""

from permcx.experiments._by_complexity import figure2, table1
from permcx.experiments._by_entropy import figure1
from permcx.experiments._paper_processes import paper_processes
from permcx.experiments._periodic import figure3, figure4, table2

__all__ = ["figure1", "figure2", "figure3", "figure4", "paper_processes", "table1", "table2"]
