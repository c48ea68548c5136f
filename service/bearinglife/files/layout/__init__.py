"""From sheets of cells to tables, columns and campaigns."""
