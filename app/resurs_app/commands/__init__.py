"""The subcommands of `resurs`."""
