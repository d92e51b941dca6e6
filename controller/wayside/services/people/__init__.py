"""Who may do what: the users, their passwords and sessions, and the limit on guesses. See docs/users.md."""
