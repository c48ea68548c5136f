"""Photos and other files that belong to a campaign or to one of its specimens."""
