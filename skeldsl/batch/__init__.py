"""`skeldsl batch`: one script on many rows. docs/command.md describes it."""
