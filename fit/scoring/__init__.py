"""The parts of `score.py`.

`derived` makes test databases from real ones, and `trial` runs a tool on a database. `marks` scores
the annotation files that a tool wrote, and `summaries` scores the rows that it printed.
"""
