"""Reading a table of offsets, in whatever layout it was typed.

`tables` finds the tables among titles and notes, and `matrix` or `lists` says what each cell is.
`reader` turns that into lengths, and `sections` into stations.
"""
