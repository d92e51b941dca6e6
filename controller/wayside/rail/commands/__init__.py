"""The railway commands. Each imports what does the work only when it runs, so that help is quick."""
