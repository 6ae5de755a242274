/* What the signs of a small cone's equations imply at a node, found without an LP.
 *
 * An equation says that the terms on its two *sides*, the positive and the negative, have equal
 * sums. A variable is *live* unless it is held at 0. Then:
 *   - if one side has no live member, the other side is 0;
 *   - if it has just one, the other side cannot use that one's siblings;
 *   - and if the other side has a positive member, that one is positive too.
 * Sets of variables and of sides are masks, and the live members of all sides are counted at once.
 */
#ifndef KNESER_SIGNS_H
#define KNESER_SIGNS_H

#include "lpcore/solvers/simplex/pricing.h"

enum { KN_COUNT_BITS = 4 };
enum { KN_SIGNED_VARIABLES = 128, KN_SIGNED_ROWS = 64, KN_SIDE_MEMBERS = (1 << KN_COUNT_BITS) - 1 };

typedef unsigned __int128 kn_variables;
/* Bit i of lane 0 is the positive side of row i, and bit i of lane 1 is its negative side. */
typedef uint64_t kn_sides __attribute__((vector_size(16)));

typedef struct {
    kn_variables live, fixed;
    kn_sides count[KN_COUNT_BITS]; /* of live members, in binary */
    kn_sides supplied;             /* the sides with a positive member */
    kn_sides single;               /* those that have been dealt with as having one live member */
} kn_signed_node;

typedef struct {
    kn_variables members[2][KN_SIGNED_ROWS], siblings[KN_SIGNED_VARIABLES];
    kn_sides sides_of[KN_SIGNED_VARIABLES];
    uint8_t leader[KN_SIGNED_VARIABLES]; /* the least of a variable and its siblings */
    float own_weight, urgency, sibling_factors[3];
    kn_signed_node origin, path[KN_SIGNED_VARIABLES + 1];
} kn_signs;

#define KN_VARIABLE(v) ((kn_variables)1 << (v))

KN_INLINE int kn_least(kn_variables set) {
    const uint64_t low = (uint64_t)set;
    return __builtin_ctzll(low ? low : (uint64_t)(set >> 64)) + (low ? 0 : 64);
}

KN_INLINE kn_sides kn_opposite(kn_sides sides) { return (kn_sides){sides[1], sides[0]}; }

/* Setting up, in memory that starts as zeros. */

static void kn_add_member(kn_signs *signs, int row, int negative, int v) {
    kn_sides carry = {0};
    carry[negative] = (uint64_t)1 << row;
    signs->members[negative][row] |= KN_VARIABLE(v);
    signs->sides_of[v] |= carry;
    for (int k = 0; k < KN_COUNT_BITS; k++) carry &= ~(signs->origin.count[k] ^= carry);
}

static void kn_add_sibling(kn_signs *signs, int v, int sibling) {
    signs->siblings[v] |= KN_VARIABLE(sibling) & ~KN_VARIABLE(v);
    signs->leader[v] = kn_least(signs->siblings[v] | KN_VARIABLE(v));
}

static void kn_start_signs(kn_signs *signs) {
    signs->path[0] = signs->origin;
    signs->path[0].live = ~(kn_variables)0;
}

/* The search. Its node at each depth is signs->path[depth]. */

KN_INLINE void kn_descend_signs(kn_signs *signs, int depth) {
    signs->path[depth + 1] = signs->path[depth];
}

KN_INLINE void kn_count_fixing(const kn_signs *signs, kn_signed_node *node, int v, int positive) {
    const kn_sides sides = signs->sides_of[v];
    const uint64_t all = -(uint64_t)positive;
    kn_sides borrow = sides & ~all;
    for (int k = 0; k < KN_COUNT_BITS; k++) borrow &= node->count[k] ^= borrow;
    node->supplied |= sides & all;
}

/* The variables in trail[from : size] have just been fixed, with the siblings of positive ones. Fix
 * what follows, in `state` and on the trail. Returns its new size, or -1 - that if the node is
 * empty. */
KN_CLONES static int kn_deduce(kn_signs *signs, int depth, uint8_t *restrict state,
                               int *restrict trail, int from, int size) {
    kn_signed_node node = signs->path[depth];
    for (int k = from; k < size; k++) {
        const int v = trail[k], positive = state[v] == KN_POSITIVE;
        const kn_variables variable = KN_VARIABLE(v);
        kn_count_fixing(signs, &node, v, positive);
        node.live &= ~variable | -(kn_variables)positive, node.fixed |= variable;
    }
    for (;;) {
        const kn_sides few = ~(node.count[1] | node.count[2] | node.count[3]);
        const kn_sides empty = few & ~node.count[0], needed = kn_opposite(node.supplied);
        const kn_sides single = few & node.count[0] & ~node.supplied, stuck = empty & needed;
        const kn_sides fresh = (single & (needed | ~node.single)) | (empty & ~kn_opposite(empty));
        if (stuck[0] | stuck[1]) return -1 - size;
        node.single |= single;

        kn_variables zero = 0, positive = 0;
        for (uint64_t rows = fresh[0] | fresh[1], other = fresh[0] & fresh[1]; rows;) {
            const int i = __builtin_ctzll(rows), side = (~fresh[0] | (fresh[1] & ~other)) >> i & 1;
            const uint64_t row = rows & -rows;
            rows ^= row & ~other, other &= ~row; /* a row with two fresh sides comes twice */
            const kn_variables last = signs->members[side][i] & node.live;
            const kn_variables siblings = signs->siblings[kn_least(last | KN_VARIABLE(127))];
            const kn_variables forced = -(kn_variables)(needed[side] >> i & 1);
            zero |= (signs->members[!side][i] | forced) & (siblings | -(kn_variables)!last);
            positive |= last & forced;
        }
        zero &= node.live;
        if (!(zero | positive)) break;
        if (zero & (positive | node.fixed)) return -1 - size;
        node.live &= ~zero, node.fixed |= zero | positive;
        for (kn_variables left = zero | positive; left; left &= left - 1) {
            const int v = kn_least(left), is_positive = positive >> v & 1;
            trail[size++] = v, state[v] = is_positive ? KN_POSITIVE : KN_ZERO;
            kn_count_fixing(signs, &node, v, is_positive);
        }
    }
    signs->path[depth] = node;
    return size;
}

KN_INLINE int kn_size(kn_variables set) {
    return __builtin_popcountll((uint64_t)set) + __builtin_popcountll((uint64_t)(set >> 64));
}

/* The variable of the point's support to split on, or -1; and whether the point is admissible.
 * Its weight and its siblings' say how far the children lie from the point. Its live siblings, and
 * the sides that would soon be left with one member, say how much else they will fix. */
KN_CLONES static int kn_signed_split(const kn_signs *signs, int depth, const int *support,
                                     const float *weights, int size, int *admissible) {
    const kn_signed_node *node = signs->path + depth;
    const kn_sides urgent =
        kn_opposite(node->supplied) & ~(node->supplied | node->count[2] | node->count[3]);
    float totals[KN_SIGNED_VARIABLES];
    kn_variables used = 0, excluded = 0;
    int64_t best = -1; /* a score as a bit pattern, with the variable in the low half */
    for (int n = 0; n < size; n++) totals[signs->leader[support[n]]] = 0;
    for (int n = 0; n < size; n++) totals[signs->leader[support[n]]] += weights[n];
    for (int n = 0; n < size; n++) {
        const int v = support[n], siblings = kn_size(signs->siblings[v] & node->live);
        const kn_sides sides = signs->sides_of[v] & urgent;
        const float x = weights[n], others = totals[signs->leader[v]] - x;
        const union { float value; int32_t bits; } score = {
            x * (others + signs->own_weight * x) * signs->sibling_factors[siblings < 2 ? siblings : 2] *
            (1 + signs->urgency * __builtin_popcountll(sides[0] | sides[1]))};
        const int64_t key = (int64_t)(score.bits & INT32_MAX) << 32 | v;
        best = key > best ? key : best;
        used |= KN_VARIABLE(v), excluded |= signs->siblings[v];
    }
    *admissible = !(used & excluded);
    return (int32_t)best;
}

#endif
