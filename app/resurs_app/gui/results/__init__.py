"""The right-hand side of a tab: the answer, its charts and its working."""
