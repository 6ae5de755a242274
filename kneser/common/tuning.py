"""Every constant that tunes a search. None of them changes whether an answer is right.

*Work* is counted in one unit, the estimated microsecond. The estimates come from counts of pivots,
entries and the like, and never from a clock, so a search is the same on every machine and for any
number of threads.
"""

# Choosing a solver, where the caller has left that to ``auto``

#: A search goes to HiGHS if its dense tableau has more entries than this.
MAX_KERNEL_ENTRIES = 1_000_000
#: The same for a single LP and for a program, whose first LP is often most of the work.
MAX_KERNEL_ENTRIES_FOR_ONE_LP = 400_000
#: The kernel declines a node when wide entries make one pivot cost more work than this. A list
#: takes few pivots at each node, so there HiGHS's cost for a node pays much later.
MAX_FINDING_PIVOT_WORK = 200
MAX_LISTING_PIVOT_WORK = 2_000

# HiGHS

#: With more rows than this, its witnesses are made exact by sparse methods first.
MAX_DENSE_ROWS = 150
#: The simplex iterations between two looks at the clock.
ITERATIONS_PER_SLICE = 500
#: An LP with at most this many rows ends too soon to need a thread that can stop it.
QUICK_ROWS = 500
#: With more rows than this, the simplex method can take minutes to find a first point.
INTERIOR_ROWS = 2_000

# Branching

#: A split goes to the largest x (sum of its siblings + OWN_WEIGHT x).
OWN_WEIGHT = 0.3
#: Ordering the columns takes cubic time, so wider cones keep their own order.
MAX_ORDERED_COLUMNS = 400
#: The integer splits on one path before its node is narrowed to a face and split in a reduced
#: lattice basis; and how many more for each variable that the caller names to be split on.
TRIAL_SPLITS = 16
SPLITS_PER_VARIABLE = 8
#: Within a face, the integer splits between two that close off an unbounded direction.
SPLITS_PER_DIRECTION = 8
#: A minimisation that raises its target step by step looks for any solution after so many steps.
MAX_UPWARD_STEPS = 16

# Scheduling

#: The work of one walk. It doubles from round to round.
FIRST_LISTING_BUDGET = 1_000
FIRST_FINDING_BUDGET = 100
FIRST_PROGRAM_BUDGET = 1_000
LAST_BUDGET = 10_000
#: Starting the kernel costs about a pivot for each row, so a walk makes at least this many a row.
LEAST_PIVOTS_PER_ROW = 6
#: Starting HiGHS from a given basis costs a few nodes, so a walk has time for about this many.
LEAST_HIGHS_NODES = 40
#: The walks in a round, where there are that many. More keep more threads busy.
ROUND_SIZE = 256
#: The same for a list that is spread over processes or a cluster.
SPREAD_ROUND_SIZE = 8_192
#: There a walk gets so many times its budget on a thread, to be worth sending. Once that is more,
#: it gets the work so far divided by SPREAD_WALKS, which keeps the checkpoint small.
SPREAD_BUDGET_FACTOR = 10
SPREAD_WALKS = 2_000
MAX_SPREAD_BUDGET = 300_000_000
#: The forms in one chain of warm starts. Each pivot of the chain updates a row for every one.
CHAIN_LENGTH = 64
#: A walk hands back once its proof has this many bytes.
MAX_PROOF_BYTES_PER_WALK = 500_000

# Cones of choices

#: Bounds on the work of propagation without a point, after which an LP is tried.
LEAST_PATIENCE = 50
MOST_PATIENCE = 20_000
#: A walk has time for about this many LPs, or it would never get to one.
LPS_PER_WALK = 12

# Whole cones

#: The work allowed to a whole cone before it is listed in parts, for each part and each entry of
#: the equations. That is from a tenth to a third of what the parts would take.
PART_WORK = 0.03

# Recognition

#: The work that `crosscap_bounds` may do, for each unit of effort.
CROSSCAP_WORK = 2_000_000
