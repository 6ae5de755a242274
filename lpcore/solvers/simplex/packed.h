/* The packed form of a small tableau: by columns, in 32-bit lanes, with one common denominator.
 *
 * A column is a few vectors, so every step treats all rows at once, without a branch. That beats
 * skipping zeros while there are few rows. A pivot also sums the rows, exactly, which both prices
 * the next pivot and proves that it will not overflow. Where it might, the tableau is unpacked.
 *
 * Here t->stride counts the entries from one column to the next, every row's norm is below
 * 2^t->bits, and only t->inverse[0] is kept.
 */
#ifndef KNESER_PACKED_H
#define KNESER_PACKED_H

#include <stddef.h>
#include <stdlib.h>

#include "lpcore/solvers/simplex/pricing.h"

enum { KN_MOST_BLOCKS = 8, KN_PACKED_ROWS = KN_MOST_BLOCKS * KN_LANES };

/* Before column 0 stand four summaries of each row. */
enum {
    KN_RISE = -1, /* the sum of the positive coefficients that may enter */
    KN_FALL = -2, /* the same for the negative ones, negated */
    KN_NORM = -3, /* at least the sum of all |entries|, the denominator and the value included */
    KN_HELD = -4, /* all ones if the basic variable is held at 0 */
    KN_SUMMARIES = 4
};

/* A tableau is packed only if its norms have at most this many bits, so that it may stay so. */
enum { KN_PACKING_BITS = 25 };

/* Return function(..., blocks), with the number of vectors in a column as a constant. */
#define KN_BY_HEIGHT(t, function, ...)          \
    switch ((t)->stride / KN_LANES) {           \
        case 1: return function(__VA_ARGS__, 1); \
        case 2: return function(__VA_ARGS__, 2); \
        case 3: return function(__VA_ARGS__, 3); \
        case 4: return function(__VA_ARGS__, 4); \
        case 5: return function(__VA_ARGS__, 5); \
        case 6: return function(__VA_ARGS__, 6); \
        case 7: return function(__VA_ARGS__, 7); \
        default: return function(__VA_ARGS__, KN_MOST_BLOCKS); \
    }

#define KN_BLOCKS(v) _Pragma("GCC unroll 8") for (int v = 0; v < blocks; v++)
#define KN_COLUMN(j) ((kn_i32s *)entries + ((j) + KN_SUMMARIES) * (ptrdiff_t)blocks)
#define KN_IS_ROW(row, v) (KN_LANE + KN_LANES * (v) == (row))

/* A vector, from an expression in `lane`. Compilers make one instruction of it. */
#define KN_LANEWISE(expression)                                          \
    ({                                                                   \
        kn_i32s result;                                                  \
        _Pragma("GCC unroll 0")                                          \
        for (int lane = 0; lane < KN_LANES; lane++) result[lane] = (expression); \
        result;                                                          \
    })
#define KN_ABS(a) ({ const kn_i32s x = (a); KN_LANEWISE(x[lane] < 0 ? -x[lane] : x[lane]); })
#define KN_MAX(a, b) \
    ({ const kn_i32s x = (a), y = (b); KN_LANEWISE(x[lane] > y[lane] ? x[lane] : y[lane]); })
#define KN_LARGEST(a)                                                                  \
    ({                                                                                 \
        const kn_i32s all = (a);                                                       \
        int most = 0;                                                                  \
        _Pragma("GCC unroll 0")                                                        \
        for (int lane = 0; lane < KN_LANES; lane++) most = all[lane] > most ? all[lane] : most; \
        most;                                                                          \
    })
#define KN_FLOATS(a) __builtin_convertvector(a, kn_floats)

KN_INLINE int32_t *kn_packed_at(const kn_tableau *t, int row, int column) {
    return (int32_t *)t->entries + (size_t)(column + KN_SUMMARIES) * t->stride + row;
}

/* Whether each row's new norm, times the twos of the old denominator d, is below 2^31. */
KN_INLINE int kn_packed_fits(const kn_tableau *t, int r, int c, uint64_t size, uint64_t d) {
    const int32_t *norm = kn_packed_at(t, 0, KN_NORM), *column = kn_packed_at(t, 0, c);
    const uint64_t room = d >> __builtin_ctzll(d) << 31, own = norm[r];
    if ((size + own) << t->bits < room) return 1;
    for (int i = 0; i < t->rows; i++)
        if (size * norm[i] + (i == r ? d : (uint64_t)llabs(column[i])) * own >= room) return 0;
    return 1;
}

KN_INLINE int kn_packed_pivot_with(kn_tableau *t, int r, int c, int blocks) {
    char *const entries = t->entries;
    const int first = t->first, columns = t->columns;
    const int32_t p = *kn_packed_at(t, r, c), d = *kn_packed_at(t, 0, KN_DENOMINATOR);
    const int32_t sign = p < 0 ? -1 : 1, size = sign * p, twos = __builtin_ctz(d);
    if (!kn_packed_fits(t, r, c, size, d)) return -1;

    /* Column j becomes (|p| a_j + a_rj f) / d, where f is -sign(p) a_c outside row r. In row r,
     * and with d alone in column c, the same rule gives the row solved for the entering variable. */
    const uint32_t inverse = (uint32_t)t->inverse[0], scale = size * inverse;
    const kn_i32s denominator = KN_LANEWISE(size);
    t->inverse[0] = kn_invert_word(size >> __builtin_ctz(size));
    kn_u32s factor[KN_MOST_BLOCKS];
    kn_i32s sum[KN_MOST_BLOCKS], length[KN_MOST_BLOCKS], norm[KN_MOST_BLOCKS];
    KN_BLOCKS(v) {
        kn_i32s here = KN_IS_ROW(r, v);
        factor[v] = (kn_u32s)(KN_COLUMN(c)[v] + (here & d)) * (-sign * inverse);
        KN_COLUMN(c)[v] = here & -d;
        KN_COLUMN(KN_HELD)[v] &= ~here;
        KN_COLUMN(KN_DENOMINATOR)[v] = norm[v] = denominator;
        sum[v] = length[v] = (kn_i32s){0};
    }
#define KN_UPDATED(j, v, f) \
    (KN_COLUMN(j)[v] = (kn_i32s)((kn_u32s)KN_COLUMN(j)[v] * scale + factor[v] * f) >> twos)
    for (ptrdiff_t j = KN_VALUE; j < first; j++) {
        const uint32_t f = ((int32_t *)KN_COLUMN(j))[r];
        KN_BLOCKS(v) norm[v] += KN_ABS(KN_UPDATED(j, v, f));
    }
    for (ptrdiff_t j = first; j < columns; j++) {
        const uint32_t f = ((int32_t *)KN_COLUMN(j))[r];
        KN_BLOCKS(v) {
            kn_i32s a = KN_UPDATED(j, v, f);
            sum[v] += a, length[v] += KN_ABS(a);
        }
    }
#undef KN_UPDATED
    kn_i32s largest = {0};
    KN_BLOCKS(v) {
        kn_i32s rise = (kn_i32s)(((kn_u32s)length[v] + (kn_u32s)sum[v]) >> 1);
        KN_COLUMN(KN_RISE)[v] = rise, KN_COLUMN(KN_FALL)[v] = length[v] - rise;
        largest |= KN_COLUMN(KN_NORM)[v] = norm[v] + length[v];
    }
    t->bits = kn_length(KN_LARGEST(largest));
    kn_exchange_labels(t, r, c);
    return t->rows;
}

/* As kn_pivot. With -1, nothing has changed. */
KN_CLONES static int kn_packed_pivot(kn_tableau *t, int r, int c) {
    KN_BY_HEIGHT(t, kn_packed_pivot_with, t, r, c)
}

KN_INLINE int kn_packed_hold_with(kn_tableau *t, int place, int blocks) {
    char *const entries = t->entries;
    if (place < 0) {
        KN_BLOCKS(v) KN_COLUMN(KN_HELD)[v] |= KN_IS_ROW(~place, v);
        return 0;
    }
    const int last = t->columns - 1;
    KN_BLOCKS(v) {
        kn_i32s a = KN_COLUMN(place)[v];
        KN_COLUMN(KN_RISE)[v] -= a & ~(a >> 31), KN_COLUMN(KN_FALL)[v] += a & (a >> 31);
        KN_COLUMN(place)[v] = KN_COLUMN(last)[v];
    }
    kn_drop_label(t, place);
    return 0;
}

/* Hold the variable at this place at 0 for good. */
KN_CLONES static int kn_packed_hold(kn_tableau *t, int place) {
    KN_BY_HEIGHT(t, kn_packed_hold_with, t, place)
}

KN_INLINE int kn_packed_raise_with(kn_tableau *t, int place, int blocks) {
    char *const entries = t->entries;
    kn_i32s largest = {0};
    KN_BLOCKS(v) {
        kn_i32s a = KN_COLUMN(place < 0 ? KN_DENOMINATOR : place)[v];
        if (place < 0) a = -a & KN_IS_ROW(~place, v);
        KN_COLUMN(KN_VALUE)[v] += a;
        largest |= KN_COLUMN(KN_NORM)[v] += KN_ABS(a);
    }
    t->bits = kn_length(KN_LARGEST(largest));
    return 0;
}

/* As kn_raise. */
KN_CLONES static int kn_packed_raise(kn_tableau *t, int variable) {
    if (t->bits > 30) return -1;
    KN_BY_HEIGHT(t, kn_packed_raise_with, t, t->place[variable])
}

KN_INLINE int kn_packed_choose_with(const kn_tableau *t, int *column, int blocks) {
    const char *const entries = t->entries;
    kn_i32s keys = {0}; /* scores as bit patterns, with the row in the low bits */
    KN_BLOCKS(v) {
        kn_i32s b = KN_COLUMN(KN_VALUE)[v], low = b >> 31;
        kn_i32s rate = (KN_COLUMN(KN_RISE)[v] & low) | (KN_COLUMN(KN_FALL)[v] & ~low);
        kn_i32s score = (kn_i32s)(KN_FLOATS(KN_ABS(b)) / KN_FLOATS(rate));
        kn_i32s key = (score & -KN_PACKED_ROWS) | (KN_LANE + KN_LANES * v);
        keys = KN_MAX(keys, key & (low | (KN_COLUMN(KN_HELD)[v] & (b > 0))));
    }
    const int key = KN_LARGEST(keys), r = key & (KN_PACKED_ROWS - 1);
    if (!key) return -1;
    const int32_t *row = (const int32_t *)KN_COLUMN(0) + r;
    const ptrdiff_t step = KN_LANES * blocks;
    const int low = row[KN_VALUE * step] < 0;
    int64_t best = 0; /* a helpful coefficient, with its column in the low half */
    if (row[(KN_FALL + low) * step]) {
        const int64_t unit = low ? (int64_t)1 << 32 : -((int64_t)1 << 32);
        for (int64_t j = t->first; j < t->columns; j++) {
            int64_t candidate = row[j * step] * unit + j;
            best = candidate > best ? candidate : best;
            __asm__("" : "+r"(best)); /* vectors would be slower on a strided row */
        }
    }
    *column = (int32_t)best;
    return r;
}

KN_INLINE int kn_packed_solve_with(kn_tableau *t, int most, int *row, int *column, int blocks) {
    for (int pivots = 0;; pivots++) {
        int c = 0, r = kn_packed_choose_with(t, &c, blocks);
        const int held = c && *kn_packed_at(t, r, KN_HELD);
        if (!c || pivots == most || kn_packed_pivot_with(t, r, c, blocks) < 0) {
            *row = r, *column = c;
            return pivots;
        }
        if (held) kn_packed_hold_with(t, c, blocks);
    }
}

/* Pivot by the rule of kn_choose while that is safe, at most `most` times. Returns how many times,
 * and sets what kn_choose would say next. */
KN_CLONES static int kn_packed_solve(kn_tableau *t, int most, int *row, int *column) {
    KN_BY_HEIGHT(t, kn_packed_solve_with, t, most, row, column)
}

/* As kn_support, at a feasible point. */
KN_CLONES static int kn_packed_support(const kn_tableau *t, const uint8_t *state,
                                       int *restrict support, float *restrict weights,
                                       int by_rate, int *restrict forced, int *forced_count) {
    const int32_t *b = kn_packed_at(t, 0, KN_VALUE), *fall = kn_packed_at(t, 0, KN_FALL);
    const float d = (float)*kn_packed_at(t, 0, KN_DENOMINATOR);
    int count = 0, stuck = 0, *restrict rows = t->picked;
    for (int i = 0; i < t->rows; i++) {
        rows[count] = i;
        count += (state[t->basic[i]] == KN_FREE) & (b[i] != 0);
    }
    for (int n = 0; n < count; n++) {
        const int i = rows[n];
        weights[n] = (float)b[i] / (by_rate ? d * KN_LEAST_RATE + (float)fall[i] : d);
        forced[stuck] = support[n] = t->basic[i];
        stuck += by_rate & !fall[i];
    }
    *forced_count = stuck;
    return count;
}

/* Write the entries of t, which must be machine words, into the packed tableau `to` of the same
 * shape. Returns whether they are small enough. */
static int kn_pack(kn_tableau *to, const kn_tableau *t, const uint8_t *state) {
    const int bytes = t->bytes;
    const int64_t most = (int64_t)1 << KN_PACKING_BITS;
    const int64_t d = kn_word(kn_at(t, t->latest, KN_DENOMINATOR, bytes), bytes);
    if (d >= most) return 0;
    memset(to->entries, 0, sizeof(int32_t) * (t->columns + KN_SUMMARIES) * to->stride);
    for (int i = 0; i < t->rows; i++) {
        const int64_t own = kn_word(kn_at(t, i, KN_DENOMINATOR, bytes), bytes);
        const int twos = __builtin_ctzll(own);
        int64_t rise = 0, fall = 0, norm = 0;
        if (own >> 31 || kn_row_bits(t, i, bytes) > 31) return 0;
        for (int j = 0; j < t->columns; j++) {
            int64_t a = kn_word(kn_at(t, i, j, bytes), bytes);
            a = (int64_t)((uint64_t)(a * d) * t->inverse[i]) >> twos;
            if ((norm += llabs(a)) >= most) return 0;
            if (j >= t->first) rise += a > 0 ? a : 0, fall -= a < 0 ? a : 0;
            *kn_packed_at(to, i, j) = (int32_t)a;
        }
        *kn_packed_at(to, i, KN_RISE) = (int32_t)rise, *kn_packed_at(to, i, KN_FALL) = (int32_t)fall;
        *kn_packed_at(to, i, KN_NORM) = (int32_t)norm;
        *kn_packed_at(to, i, KN_HELD) = -(state[t->basic[i]] == KN_ZERO);
    }
    to->bits = KN_PACKING_BITS;
    return 1;
}

/* The reverse, into a tableau of 8-byte entries with the same shape and labels. */
static void kn_unpack(kn_tableau *to, const kn_tableau *t) {
    for (int i = 0; i < t->rows; i++) {
        for (int j = 0; j < to->stride; j++)
            *(int64_t *)kn_at(to, i, j, 8) = j < t->columns ? *kn_packed_at(t, i, j) : 0;
        to->inverse[i] = t->inverse[0];
    }
}

#endif
