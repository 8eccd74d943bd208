"""Tables as people save, paste and type them, read without a silent guess."""
