"""PDF reports of campaigns, comparisons and rankings, and those that the lab has issued."""
