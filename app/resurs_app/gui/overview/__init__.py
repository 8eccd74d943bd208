"""The first tab: a start page for an empty project, and otherwise the state of the whole."""
