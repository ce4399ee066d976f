"""Writing for people: numbers, tables, progress and help. Nothing here knows of markets."""
