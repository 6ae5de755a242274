"""The constants that tune the searches. None of them changes whether an answer is right.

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
#: In a cone with so many variables, HiGHS gets one walk once the kernel has spent this much on
#: finding a point. Any sooner, and importing HiGHS would cost more than it can save.
VARIABLES_FOR_RIVAL = 200
WORK_BEFORE_RIVAL = 20_000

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
#: A list that follows the signs of the equations has this weight instead, and two more factors.
#: One goes by the number of live siblings: 0, 1, or more. The other is 1 plus URGENCY for each
#: equation in which the variable is among three at most that can balance a positive one.
OWN_SIGNED_WEIGHT = 0.6
SIBLING_FACTORS = (0.25, 1, 3)
URGENCY = 1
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
#: After this much work a search is long: its rounds overlap, and grow between two sizes. The
#: budget of a walk is then at least the geometric mean of the work so far and HANDOVER_WORK.
LONG_SEARCH = 20_000
LEAST_LONG_ROUND, MAX_ROUND_SIZE = 16, 8_192
HANDOVER_WORK = 250
#: The least work between two estimates of the fraction done, and the fewest tests that get one.
FORECAST_WORK = 50_000
FORECAST_TESTS = 50
#: The work that a search does by itself, before it starts threads or goes to other processes.
WORK_BEFORE_THREADS = 1_000
WORK_BEFORE_WORKERS = 100_000
#: With so many variables even the first walk is long, so threads start at once.
VARIABLES_FOR_THREADS = 300
#: A worker hands a test back when one search in it passes this much work for each worker that could
#: share it, or at most the second amount.
TEST_WORK_PER_WORKER = 1_000_000
MAX_TEST_WORK = 100_000_000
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

# Choosing how to list

#: The work allowed to a whole cone before it is listed in parts, for each part and each entry of
#: the equations. That is from a tenth to a third of what the parts would take.
PART_WORK = 0.03
#: The most columns at which double description is the default. Without groups, the tree has little
#: to prune and loses for longer.
DESCRIPTION_COLUMNS = 33
DESCRIPTION_COLUMNS_WITHOUT_GROUPS = 42
#: Setting rays aside from a Hilbert basis compares every pair, so it is done for at most this many.
MAX_PEELED_RAYS = 1000
#: For angle structures, the tree's time is nearly in proportion to the list; beyond this many
#: tetrahedra, that of the double description method is not.
ANGLE_DESCRIPTION_SIZE = 10
#: Up to this many tetrahedra, the solvers of the angle equations want its rows dense.
DENSE_ANGLE_SIZE = 100
#: Beyond this size the matching equations are sparse: writing their zeros would outlast a timeout.
DENSE_MATCHING_SIZE = 100
#: With triangle coordinates, up to this many columns are quicker to list directly than to convert.
DIRECT_COLUMNS = 21
#: Up to this many columns without triangles, the whole list is quicker than a part for each corner.
WHOLE_COLUMNS = 42
#: Items in flight for each thread: enough that one slow item does not idle the other threads.
THREAD_LOOKAHEAD = 128

# Finding spheres and discs

#: With more forms than this, listing the vertex surfaces is the better hope.
MAX_FORMS = 200_000
#: The forms take turns in batches of this many.
FORM_BATCH = 4096
#: The work, in microseconds, that is charged for a form and for a listed surface.
FORM_WORK, SURFACE_WORK = 20, 100
#: Up to this many tetrahedra, listing the vertex surfaces is quicker than setting up the forms.
FEW_TETRAHEDRA = 10
#: From this many tetrahedra, the list is tried first if only so many lie outside chains. Its length
#: grows exponentially with their number.
LONG_CHAINS, OUTSIDE_CHAINS = 24, 8
#: Before that, about this many forms get one short turn, which finds most spheres.
PILOT_FORMS = 3
#: From this many tetrahedra, long layerings are left out of the search if they make up this share
#: of them. A layering is long if this many of its layers can be left out.
LEAST_SHORTENED, SHORTENED_SHARE, LEAST_LAYERS = 24, 0.25, 4
#: The linear algebra on the other tetrahedra is dense, so there may be this many at most.
MOST_LOOSE_TETRAHEDRA = 250
#: From LONG_CHAINS tetrahedra, `find_surface` first tries the links of this many edges.
TRIED_EDGES = 8
#: The most sums to try, for each fundamental surface with one octagon.
MAX_OCTAGON_SUMS = 100
#: For n tetrahedra, the first turn of a search lasts this many microseconds times max(n, 10)².
FIRST_TURN_WORK = 10
#: Ruling out a sphere or disc takes about this many microseconds times n³. Beyond the size below
#: that is no guide, because finding one may still be quick.
REFUTING_WORK = 0.1
LARGEST_FORECAST = 200
#: Simplifying takes about this many microseconds for each tetrahedron and each unit of effort.
SIMPLIFYING_WORK = 5
#: The share of a search's cost that goes into looking for a better triangulation, and the fewest
#: microseconds for which it is worth looking.
RESTART_SHARE = 0.25
LEAST_RESTART_WORK = 1000
#: A piece of this many tetrahedra that a crush has left tries the links of so many edges first.
LARGE_REMNANT, REMNANT_EDGES = 48, 16

# Components of a surface

#: Union-find is the faster method up to about this many points for each pairing, and in all.
POINTS_PER_PAIRING = 300
MOST_SMALL_POINTS = 1 << 25
#: With more orbits than this, most are parallel, and the interval method takes them in bulk.
MOST_SMALL_ORBITS = 200

# Shortcuts and witnesses

#: Vertex surfaces are sorted in batches, of this size at first, so that a witness can turn up long
#: before the list is complete.
FIRST_CANDIDATE_BATCH = 64
#: Cutting along a surface and simplifying the sides takes about this for each of their tetrahedra.
CUT_SIDE_WORK = 8
#: A list whose surfaces are tested for compression grows in turns, which double between these.
FIRST_LISTING_TURN = 20_000
LAST_LISTING_TURN = 2_000_000
#: The Haken test drills the edges of a triangulation of at least this size. That search has most
#: of the work until it has done so much.
LEAST_DRILLED_SIZE = 14
DRILLING_HEAD_START = 3_000_000
#: Below LONG_LIST_SIZE tetrahedra the closed list takes seconds at most, and each one fewer divides
#: its work by LIST_GROWTH. Drilling's share and head start are divided alike, up to the handicap.
LONG_LIST_SIZE = 27
LIST_GROWTH = 1.6
MOST_DRILLING_HANDICAP = 8
#: Drilling an edge, or retriangulating the result, takes about this for each tetrahedron.
EXTERIOR_WORK = 60
#: No more edges are drilled once one leaves this many times fewer tetrahedra.
TINY_EXTERIOR = 5
#: The second smallest drilled manifold joins the race after this much work, and the others later.
DRILLING_DELAY = 500_000
#: A drilled manifold is retriangulated so often, to be rid of the surfaces bounded by meridians.
DRILLED_RETRIANGULATIONS = 400
#: A surface bounded by meridians is not cut along if it has more discs than this.
MOST_CAPPED_DISCS = 100_000
#: A surface that is carried back through a move is given up if so many pushes leave it not normal.
MOST_PUSHES = 300
#: A manifold with boundary is simplified so often, for a surface that can be carried back to it.
CARRYING_ATTEMPTS = 16
#: Below this size there is one attempt, since the triangulation's own surfaces are soon listed.
LEAST_RETRIED_SIZE = 32
#: Looking for strict angles on n tetrahedra takes about this many microseconds times n².
ANGLE_SEARCH_WORK = 0.3
#: Up to this many tetrahedra, a value of the Alexander polynomial is the first test for a knot.
MAX_DENSE_FOX_SIZE = 300
#: A piece that simplifies to this many tetrahedra is tried for a cyclic group before any search.
LIKELY_SOLID_TORUS = 16
#: Truncating makes this many tetrahedra of each, which then have to be simplified.
TRUNCATED = 28
#: The most sheets in an affine representation. Each prime below this has about one chance in
#: eight for a knot with a non-trivial Alexander polynomial, and each sheet lengthens the proof.
LARGEST_FIELD = 250
ROOTS_PER_TURN = 32
#: The most sheets in the exhaustive search, whose cost grows like a power of the factorial.
LARGEST_DEGREE = 12
#: That search seldom beats the search for surfaces, so it gets this many times less of the work.
LOW_DEGREE_HANDICAP = 8
#: To prove that n tetrahedra, mostly in long layerings, are no sphere, it first gets this times n².
LAYERED_PROOF_DELAY = 1000
#: Before that, PSL(2, p) is tried for these p. Each has about an even chance, and costs p³.
PROJECTIVE_FIELDS = 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61
#: The exhaustive search follows about this many letters in a microsecond, and in a turn.
LETTERS_PER_MICROSECOND = 150
LETTERS_PER_TURN = 100_000
#: The work that `crosscap_bounds` may do, for each unit of effort.
CROSSCAP_WORK = 2_000_000
#: The search for cheaper spanning surfaces gets this many times less work than the lower bound,
#: after the lower bound has had a head start.
CROSSCAP_DESCENT = 2
CROSSCAP_HEAD_START = 10_000
#: The integer splits on one path. With more, a search may go on adding the boundary-parallel torus.
CROSSCAP_SPLITS = 8
#: The partial states of a diagram that are kept after each crossing. With more, the best are kept.
MAX_TANGLES = 500
#: The best of them, with which each of the others is compared to see whether it can be dropped.
LEADING_TANGLES = 32
#: The seeds from which a diagram's exterior is simplified, before crushing loses its meridian.
MERIDIAN_ATTEMPTS = 3
#: Whether a two-sided projective plane spoils a crush depends on the triangulation. This many
#: others are tried.
CRUSH_RETRIES = 100

# Fibring

#: Brown's test is tried from this many tetrahedra, if the spine needs at most so many generators.
ONE_RELATOR_SIZE, ONE_RELATOR_RANK = 16, 4
#: The copies that the first development may make, for each tetrahedron. It mostly needs about 20.
FIRST_COPIES = 100
#: Going round the edges of one copy takes about this many microseconds. A turn has so many at most.
COPY_WORK = 20
COPIES_PER_TURN = 1000
#: After the first development, no is the likelier answer, so the others get this many times less of
#: the race. One of k times so many copies gets another k times less, which saves memory.
KERNEL_HANDICAP = 3
MANY_COPIES = 1 << 17
#: The searches for no wait so many microseconds for each tetrahedron. Most yes's take less.
KERNEL_HEAD_START = 2000
#: The Alexander polynomial of a cover takes about so many microseconds for each of its tetrahedra.
COVER_WORK = 40
#: Looking at an action that the search for covers has found takes about so many microseconds.
ACTION_WORK = 50
#: Between two degrees, this many times the work of the first goes into lowering the rank of the
#: group's presentation. One try takes about so many microseconds for each tetrahedron.
LOWER_RANK_SHARE = 3
RESPINE_WORK = 45
#: A summand is seldom the reason for a no, so that search gets this many times less of the work.
SUMMAND_HANDICAP = 4
#: A leading coefficient is searched for prime factors of up to about this many bits.
PRIME_BITS = 32
#: No Alexander polynomial is computed for a class that exceeds this on a generator of the group.
#: The search for yes then gets so much work.
MAX_FIBRING_VALUE = 1 << 17
LARGE_CLASS_WORK = 1_000_000
#: The checker takes seconds over an Alexander polynomial of this degree.
MAX_PROVED_DEGREE = 4000
#: The work that a picture of a norm ball may spend on asking whether each face is fibred.
FACE_WORK = 1_000_000

# Naming a manifold

#: How many triangulations of a closed manifold are looked at before it is decomposed.
TRIANGULATIONS_BEFORE_DECOMPOSING = 8
#: The extra tetrahedra through which the Pachner graph is searched.
NAMING_HEIGHT = 2
#: Random restarts between two searches of the Pachner graph.
NAMING_RESTARTS = 12
#: The nodes of a short search round the latest triangulation. A long one round the smallest takes
#: so many more at each lap, and moves to a new centre after so many laps.
NAMING_NODES = 30
NAMING_LAPS = 100
#: A restart carries on from its result unless that is this much larger than the smallest so far.
NAMING_DRIFT = 2
#: For so many landmarks a lookup waits for the canonical triangulation, which shows every symmetry.
LOOKUP_HEAD_START = 20
#: The work of the search for landmarks that counts as one triangulation of a lookup's budget.
LOOKUP_STEP = 1000
#: The most rows of a table that are compared with a manifold.
MAX_LOOKUP_ROWS = 50

# The geometric decomposition

#: Up to this many tetrahedra, all the quad vertex surfaces are listed.
WHOLE_LIST_SIZE = 14
#: Setting up a search on n tetrahedra takes about this many microseconds times n².
CORNER_SETUP_WORK = 0.5
#: The budget for tori and annuli stops growing after this many attempts at a piece.
CANDIDATE_DOUBLINGS = 10
#: A Seifert space that is read as Haken is searched for a torus with so many doublings, in turn.
LIKELY_TORUS_DOUBLINGS = 0, 5
#: Tori and annuli are sorted by weight in batches of this size, since each disc adds to a cut.
CANDIDATE_BATCH = 8
#: From this many tetrahedra, a closed piece is read as Seifert blocks before it is decomposed.
LEAST_READ_SIZE = 40
#: The microseconds that the search for a sphere gets before drilling joins in, and about what one
#: drilling of n tetrahedra takes, divided by n².
SPHERE_HEAD_START = 20_000
DRILLING_WORK = 20
#: The triangulations that are tried, for each unit of effort, before covers and complete lists.
WITNESS_ATTEMPTS = 12
#: From this many tetrahedra, tori and annuli are first sought with quads in only so many layers at
#: each end of a long layering.
LEAST_DEEP_SIZE, SHALLOW_LAYERS = 40, 3
#: An ideal piece of up to this many tetrahedra is tried as a Seifert block before it is cut.
LIKELY_BLOCK_SIZE = 5
#: The edges that are drilled in the first triangulation, and how many more in each later one.
DRILLED_EDGES = 4
#: The most sheets of a cover, at an effort of 1. Each further unit allows one more.
COVER_SHEETS = 5
#: The most covers that are tried of each degree, and triangulations of each cover.
COVERS_PER_DEGREE = 8
COVER_ATTEMPTS = 3
#: The most work, in microseconds, that goes into finding the covers of one degree.
COVER_SEARCH_WORK = 1_000_000
#: The triangulations tried for positive shapes, for each unit of effort, and of each cover.
SHAPE_ATTEMPTS = 200
COVER_SHAPE_ATTEMPTS = 10
#: The most spellings of a mixed manifold that are compared, and the most orders of its pieces.
MAX_MIXED_SPELLINGS = 4000
MAX_MIXED_ORDERS = 24
#: How often a hyperbolic piece is scrambled and simplified, to find its symmetries.
SYMMETRY_ROUND_TRIPS = 24

# Comparing manifolds

#: The random walk goes back to its smallest triangulation after this many steps.
LANDMARK_LAP = 8
#: The most edges that are drilled in one triangulation.
LANDMARK_EDGES = 4
#: The triangulations of a drilled manifold in which shapes are sought.
LANDMARK_TRIES = 2
#: The work of a step of the walk, and of a search for shapes, in microseconds for each tetrahedron.
WALKING_WORK = 100
SOLVING_WORK = 300
#: The microseconds of work in the race, for each unit of effort.
COMPARISON_WORK = 20_000_000
#: The landmarks of each manifold that are compared before it is decomposed.
FIRST_LANDMARKS = 2
#: The work that goes into matching hyperbolic pieces by moves, before their structures are proved.
PIECES_HEAD_START = 30_000
#: The most microseconds of work in a list of covers that a certificate holds.
CHECKABLE_COVERS = 200_000
#: The levels of Turaev and Viro's invariants, each with the most tetrahedra that it is tried on.
STATE_SUM_LEVELS = {5: 24, 7: 14}
#: The microseconds that pass in the race before each of them.
WORK_BEFORE_A_LEVEL = 100_000
#: The work of a cover's homology, and of one of its linking forms, in microseconds a tetrahedron.
COVER_HOMOLOGY_WORK = 10
LINKING_FORM_WORK = 60
#: The triangulations among which one with few generators is chosen.
PRESENTATIONS = 16
#: The landmarks that are passed in the search for the canonical triangulation.
LANDMARKS_FOR_SHAPES = 30

# Algebra, censuses and the Pachner graph

#: Rows with at most this many entries are reduced sparsely even without a dividing pivot.
SHORT_SMITH_ROW = 4
#: FLINT takes at most about a tenth of a second if the entries of a block, times the bits of
#: Hadamard's bound (weighted for the cost of long products), are no more than this.
QUICK_SMITH_BLOCK = 5_000_000
#: The most syllables that eliminating one generator may add.
MAX_TIETZE_GROWTH = 1000
#: A relator of more than twice this many syllables is rewritten in segments of this length.
TIETZE_SEGMENT = 24
#: Steps of the search for face pairings between two looks at the clock: about a hundredth of a
#: second.
PAIRING_STEPS = 20_000
#: Gluings tried between two looks at the clock: about a hundredth of a second.
GLUING_STEPS = 100_000
#: A node of n tetrahedra costs up to n² to expand. A task costs this much: about a millisecond.
PACHNER_TASK = 20_000
#: Tasks for each further thread between two additions to the graph.
PACHNER_TASKS = 64

# The Thurston norm

#: The first turn of the search for a taut surface is this, plus the square of the tetrahedra. It
#: covers little more than the first LP, whose bound differs from one triangulation to the next.
FIRST_NORM_TURN = 40_000
#: After each turn, the LP's bound is taken in up to this many other triangulations.
NORM_PROBES = 3
#: The program in oriented quads is tried first up to this many tetrahedra, and for this much work.
MAX_QUAD_TETRAHEDRA = 80
QUAD_WORK = 20_000
#: A class that is larger than this on some edge gives the Alexander polynomial too high a degree.
MAX_ALEXANDER_CLASS = 1_000
#: Up to this many crossings, a dense matrix is the quickest way to the Alexander bound of a knot.
MAX_DENSE_CROSSINGS = 300

# Knots

#: In showing a knot knotted, the norm's first LP mostly ends well before the search for a disc, and
#: a long tree seldom does. So the first has this many times the usual share of a race, and the rest
#: as many times less.
KNOTTED_SHARE = 5
#: From this many crossings, a diagram is split into the summands that it shows before any search.
SPLIT_CROSSINGS = 20
#: If one shows so many summands, `is_same_knot` compares those instead of the exteriors.
MANY_SUMMANDS = 6
#: The slopes that are tried as the meridian of an exterior. Mostly it is among the first three.
MERIDIANS = 16

# Boundary slopes

#: The work that each unit of effort buys, and the share of it that one slope's list may take.
SLOPE_WORK = 20_000_000
SLOPE_LIST_SHARE = 0.2
#: The triangulations whose slopes are compared. More than this seldom exclude any further slope.
SLOPE_TRIANGULATIONS = 16
#: One with real boundary is the smallest of this many, since its lists grow exponentially.
COMPACT_ATTEMPTS = 4
#: Work for each tetrahedron: to find another triangulation, and to read the slope of one surface.
SLOPE_TRIANGULATING_WORK = 500
SLOPE_READING_WORK = 1
#: Giving triangle coordinates to r rays takes about this times r².
CONVERTING_WORK = 0.01
#: Cutting along a surface with boundary takes about this for each of its discs.
CUTTING_WORK = 30

# Turaev–Viro invariants

#: The tables of tetrahedra are remembered until they hold this many colourings in all.
REMEMBERED_COLOURINGS = 200_000
#: With up to 2 to this power classes of parities, each class is summed by itself.
MAX_PARITY_RANK = 3

# Certificates

#: Starting processes takes longer than they save on a smaller file, so the command does not.
SHARED_CERTIFICATE_BYTES = 200_000
