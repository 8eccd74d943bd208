"""What a sheet means: guessed once, shown to the user, and audited for what it leaves out."""
