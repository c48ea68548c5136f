"""From a cell to a number, a date, a status or a unit."""
