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

enum { KN_PACKED_ROWS = 8 * KN_LANES };

/* Before column 0 stand four summaries of each row. */
enum {
    KN_RISE = -1, /* the sum of the positive coefficients that may enter */
    KN_FALL = -2, /* the same for the negative ones, negated */
    KN_NORM = -3, /* at least the sum of all |entries|, the denominator and the value included */
    KN_STATE = -4, /* what the node says of the basic variable */
    KN_SUMMARIES = 4
};

/* What stands for a row, where the search for a pivot has found forced variables instead. */
enum { KN_FORCED = -2 };

/* Each row's bit in its half of a mask. */
#define KN_EIGHT_BITS(k) 1u << k, 2u << k, 4u << k, 8u << k, 16u << k, 32u << k, 64u << k, 128u << k
#define KN_HALF_MASK KN_EIGHT_BITS(0), KN_EIGHT_BITS(8), KN_EIGHT_BITS(16), KN_EIGHT_BITS(24)
static const uint32_t KN_BIT[KN_PACKED_ROWS] = {KN_HALF_MASK, KN_HALF_MASK};

/* A tableau is packed only if its norms have at most this many bits, so that it may stay so. */
enum { KN_PACKING_BITS = 25 };

/* Return function(..., height), with the length of a column as a constant. */
#define KN_BY_HEIGHT(t, function, ...)                         \
    switch ((t)->stride / KN_LANES) {                          \
        case 1: return function(__VA_ARGS__, 1 * KN_LANES);    \
        case 2: return function(__VA_ARGS__, 2 * KN_LANES);    \
        case 3: return function(__VA_ARGS__, 3 * KN_LANES);    \
        case 4: return function(__VA_ARGS__, 4 * KN_LANES);    \
        case 5: return function(__VA_ARGS__, 5 * KN_LANES);    \
        case 6: return function(__VA_ARGS__, 6 * KN_LANES);    \
        case 7: return function(__VA_ARGS__, 7 * KN_LANES);    \
        default: return function(__VA_ARGS__, KN_PACKED_ROWS); \
    }

/* A loop without branches over all rows, padding included. The compiler turns it into a few of the
 * processor's widest vectors, provided that it does not unroll the loop first. */
#define KN_EACH_ROW(i) _Pragma("GCC ivdep") _Pragma("GCC unroll 0") for (int i = 0; i < height; i++)
#define KN_COLUMN(j) (entries + ((j) + KN_SUMMARIES) * (ptrdiff_t)height)
#define KN_MAX(a, b) ((a) > (b) ? (a) : (b))

/* Set `mask` to the rows i for which `condition` (0 or 1) holds. */
#define KN_ROW_MASK(mask, condition)                                     \
    do {                                                                 \
        uint32_t low = 0, high = 0;                                      \
        KN_EACH_ROW(i) {                                                 \
            const uint32_t bit = KN_BIT[i] & -(uint32_t)(condition);     \
            const uint32_t is_low = height > 32 ? -(i < 32) : -1;        \
            low |= bit & is_low, high |= bit & ~is_low;                  \
        }                                                                \
        mask = low | (uint64_t)high << 32;                               \
    } while (0)

/* Whether the variable of row i is free, and is not 0 at the point. */
#define KN_IN_SUPPORT(i) ((KN_COLUMN(KN_STATE)[i] == KN_FREE) & (KN_COLUMN(KN_VALUE)[i] > 0))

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

/* `entering` is what the node says of the variable of column c. */
KN_INLINE int kn_packed_pivot_with(kn_tableau *t, int r, int c, int entering, int height) {
    int32_t *const entries = (int32_t *)t->entries;
    const int first = t->first, columns = t->columns;
    const int32_t p = KN_COLUMN(c)[r], d = KN_COLUMN(KN_DENOMINATOR)[0];
    const int32_t sign = p < 0 ? -1 : 1, size = sign * p, twos = __builtin_ctz(d);
    if (!kn_packed_fits(t, r, c, size, d)) return -1;

    /* Column j becomes (|p| a_j + a_rj f) / d, where f is -sign(p) a_c outside row r. In row r,
     * and with d alone in column c, the same rule gives the row solved for the entering variable. */
    const uint32_t inverse = (uint32_t)t->inverse[0], scale = size * inverse;
    t->inverse[0] = kn_invert_word(size >> __builtin_ctz(size));
    uint32_t factor[KN_PACKED_ROWS], sum[KN_PACKED_ROWS], length[KN_PACKED_ROWS];
    uint32_t norm[KN_PACKED_ROWS], largest = 0;
#define KN_UPDATED(j, i, f) \
    (KN_COLUMN(j)[i] = (int32_t)(KN_COLUMN(j)[i] * scale + factor[i] * f) >> twos)
    const uint32_t value = KN_COLUMN(KN_VALUE)[r];
    KN_EACH_ROW(i) {
        const int32_t here = -(i == r);
        factor[i] = (uint32_t)(KN_COLUMN(c)[i] + (here & d)) * (-sign * inverse);
        KN_COLUMN(c)[i] = here & -d;
        KN_COLUMN(KN_STATE)[i] = (KN_COLUMN(KN_STATE)[i] & ~here) | (here & entering);
        KN_COLUMN(KN_DENOMINATOR)[i] = size;
        norm[i] = size + abs(KN_UPDATED(KN_VALUE, i, value));
        sum[i] = length[i] = 0;
    }
    for (ptrdiff_t j = KN_VALUE + 1; j < first; j++) {
        const uint32_t f = KN_COLUMN(j)[r];
        KN_EACH_ROW(i) norm[i] += abs(KN_UPDATED(j, i, f));
    }
    for (ptrdiff_t j = first; j < columns; j++) {
        const uint32_t f = KN_COLUMN(j)[r];
        KN_EACH_ROW(i) {
            const int32_t a = KN_UPDATED(j, i, f);
            sum[i] += a, length[i] += abs(a);
        }
    }
#undef KN_UPDATED
    KN_EACH_ROW(i) {
        const uint32_t rise = (length[i] + sum[i]) >> 1;
        KN_COLUMN(KN_RISE)[i] = rise, KN_COLUMN(KN_FALL)[i] = length[i] - rise;
        largest |= KN_COLUMN(KN_NORM)[i] = norm[i] + length[i];
    }
    t->bits = kn_length(largest);
    kn_exchange_labels(t, r, c);
    return t->rows;
}

/* As kn_pivot, for a tableau that will not be solved again. With -1, nothing has changed. */
KN_CLONES static int kn_packed_pivot(kn_tableau *t, int r, int c) {
    KN_BY_HEIGHT(t, kn_packed_pivot_with, t, r, c, KN_FREE)
}

KN_INLINE int kn_packed_hold_with(kn_tableau *t, int place, int height) {
    int32_t *const entries = (int32_t *)t->entries;
    if (place < 0) {
        KN_EACH_ROW(i) KN_COLUMN(KN_STATE)[i] |= -(i == ~place) & KN_ZERO;
        return 0;
    }
    const int last = t->columns - 1;
    KN_EACH_ROW(i) {
        const int32_t a = KN_COLUMN(place)[i];
        KN_COLUMN(KN_RISE)[i] -= a & ~(a >> 31), KN_COLUMN(KN_FALL)[i] += a & (a >> 31);
        KN_COLUMN(place)[i] = KN_COLUMN(last)[i];
    }
    kn_drop_label(t, place);
    return 0;
}

/* Hold the variable at this place at 0 for good. */
KN_CLONES static int kn_packed_hold(kn_tableau *t, int place) {
    KN_BY_HEIGHT(t, kn_packed_hold_with, t, place)
}

KN_INLINE void kn_packed_raise(kn_tableau *t, int place, int height) {
    int32_t *const entries = (int32_t *)t->entries;
    const int32_t *source = KN_COLUMN(place < 0 ? KN_DENOMINATOR : place), nonbasic = -(place >= 0);
    uint32_t largest = 0;
    KN_EACH_ROW(i) {
        const int32_t here = -(i == ~place), a = (source[i] & nonbasic) - (source[i] & here);
        KN_COLUMN(KN_STATE)[i] |= here & KN_POSITIVE;
        KN_COLUMN(KN_VALUE)[i] += a;
        largest |= KN_COLUMN(KN_NORM)[i] += abs(a);
    }
    t->bits = kn_length(largest);
}

KN_INLINE int kn_packed_fix_with(kn_tableau *t, const uint8_t *state, const int *variables,
                                 int count, int height) {
    for (int k = 0; k < count; k++) {
        const int place = t->place[variables[k]];
        if (state[variables[k]] == KN_ZERO) kn_packed_hold_with(t, place, height);
        else if (t->bits <= 30) kn_packed_raise(t, place, height);
        else return k;
    }
    return count;
}

/* Hold each variable at 0, or raise it as kn_raise does, as `state` says. Returns how many were
 * done before the entries had to be wider. */
KN_CLONES static int kn_packed_fix(kn_tableau *t, const uint8_t *state, const int *variables,
                                   int count) {
    KN_BY_HEIGHT(t, kn_packed_fix_with, t, state, variables, count)
}

/* As kn_choose. With `forcing`, it may return KN_FORCED instead of a row that can be repaired. */
KN_INLINE int kn_packed_choose_with(const kn_tableau *t, int forcing, int *column, int height) {
    const int32_t *const entries = (const int32_t *)t->entries;
    const int32_t forced_key = 0x7f000000; /* above every score but infinity */
    const int32_t if_forced = forcing ? forced_key : 0;
    int32_t key = 0; /* a score as a bit pattern, with the row in the low bits */
    KN_EACH_ROW(i) {
        const int32_t b = KN_COLUMN(KN_VALUE)[i], low = b >> 31, fall = KN_COLUMN(KN_FALL)[i];
        const int32_t rate = (KN_COLUMN(KN_RISE)[i] & low) | (fall & ~low);
        const union { float value; int32_t bits; } score = {(float)abs(b) / (float)rate};
        const int32_t violated = low | -((KN_COLUMN(KN_STATE)[i] == KN_ZERO) & (b > 0));
        const int32_t forced = -(KN_IN_SUPPORT(i) & !fall) & if_forced;
        const int32_t own = (((score.bits & -KN_PACKED_ROWS) | i) & violated) | forced;
        key = KN_MAX(key, own);
    }
    if (!key) return -1;
    if (key == forced_key) return KN_FORCED;
    const int r = key & (KN_PACKED_ROWS - 1), low = KN_COLUMN(KN_VALUE)[r] < 0;
    if (!KN_COLUMN(KN_FALL + low)[r]) return r;
    const int64_t unit = low ? (int64_t)1 << 32 : -((int64_t)1 << 32);
    int64_t best = 0; /* a helpful coefficient, with its column in the low half */
    for (int64_t j = t->first; j < t->columns; j++) {
        const int64_t candidate = KN_COLUMN(j)[r] * unit + j;
        best = KN_MAX(best, candidate);
        __asm__("" : "+r"(best)); /* vectors would be slower on a strided row */
    }
    *column = (int32_t)best;
    return r;
}

KN_INLINE int kn_packed_solve_with(kn_tableau *t, const uint8_t *state, int most, int *row,
                                   int *column, int *forced, int *forced_count, int height) {
    const int32_t *const entries = (const int32_t *)t->entries;
    int pivots = 0, r, c;
    for (;; pivots++) {
        c = 0, r = kn_packed_choose_with(t, forced != NULL, &c, height);
        if (!c || pivots == most) break;
        const int held = KN_COLUMN(KN_STATE)[r] == KN_ZERO;
        if (kn_packed_pivot_with(t, r, c, state[t->nonbasic[c]], height) < 0) break;
        if (held) kn_packed_hold_with(t, c, height);
    }
    if (r == KN_FORCED) {
        uint64_t rows;
        int count = 0;
        KN_ROW_MASK(rows, KN_IN_SUPPORT(i) & !KN_COLUMN(KN_FALL)[i]);
        for (; rows; rows &= rows - 1) forced[count++] = t->basic[__builtin_ctzll(rows)];
        *forced_count = count;
    }
    *row = r, *column = c;
    return pivots;
}

/* Pivot by the rule of kn_choose while that is safe, at most `most` times. Returns how many times,
 * and sets what kn_choose would say next.
 *
 * Unless `forced` is NULL, it also stops at any basis in which a free variable has a positive value
 * that no column can lower. Then it lists those variables, and sets the row to KN_FORCED. */
KN_CLONES static int kn_packed_solve(kn_tableau *t, const uint8_t *state, int most, int *row,
                                     int *column, int *forced, int *forced_count) {
    KN_BY_HEIGHT(t, kn_packed_solve_with, t, state, most, row, column, forced, forced_count)
}

KN_INLINE int kn_packed_support_with(const kn_tableau *t, int *restrict support,
                                     float *restrict weights, int by_rate, int height) {
    const int32_t *const entries = (const int32_t *)t->entries;
    const float d = (float)KN_COLUMN(KN_DENOMINATOR)[0], least = by_rate ? d * KN_LEAST_RATE : d;
    float all[KN_PACKED_ROWS];
    uint64_t rows;
    int count = 0;
    KN_ROW_MASK(rows, KN_IN_SUPPORT(i));
    KN_EACH_ROW(i)
        all[i] = (float)KN_COLUMN(KN_VALUE)[i] / (least + (float)(KN_COLUMN(KN_FALL)[i] & -by_rate));
    for (; rows; rows &= rows - 1, count++) {
        const int i = __builtin_ctzll(rows);
        support[count] = t->basic[i], weights[count] = all[i];
    }
    return count;
}

/* As kn_support, at a feasible point. */
KN_CLONES static int kn_packed_support(const kn_tableau *t, int *support, float *weights,
                                       int by_rate) {
    KN_BY_HEIGHT(t, kn_packed_support_with, t, support, weights, by_rate)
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
        *kn_packed_at(to, i, KN_STATE) = state[t->basic[i]];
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
