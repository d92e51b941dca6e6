"""One module a block, named as the block is, with a `BLOCK`. It is imported only if a ladder uses it."""
