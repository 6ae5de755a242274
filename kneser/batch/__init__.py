"""Work on local processes or a cluster, in order and resumably.

A *batch* asks one question of each input in a list: see ``engine``. `Workers` share out the long
searches inside a single question: see ``workers``. Both use the same pools and results files.
"""
