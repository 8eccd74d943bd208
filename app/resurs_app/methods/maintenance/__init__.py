"""The best inspection period, and what to do at each level of wear."""
