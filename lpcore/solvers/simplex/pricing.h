/* Choosing pivots, and reading the point of a tableau. Floats rank the candidates; signs, which
 * are exact, say who is a candidate. Sums run in a fixed order, so every processor chooses alike.
 */
#ifndef KNESER_PRICING_H
#define KNESER_PRICING_H

#include "lpcore/solvers/simplex/tableau.h"

/* What a node says of a variable. */
enum { KN_FREE = 0, KN_ZERO = 1, KN_POSITIVE = 2 };

typedef float kn_floats __attribute__((vector_size(32), aligned(4)));
typedef float kn_half __attribute__((vector_size(16), aligned(4), may_alias));

static const kn_i32s KN_LANE = {0, 1, 2, 3, 4, 5, 6, 7};

/* Added to every repair rate, relative to the denominator, so that weights stay finite. */
static const float KN_LEAST_RATE = 0x1p-10f;

/* The power of two that brings a row's entries into the range of floats. */
KN_INLINE int kn_scale(const char *row, int bytes) { return bytes > 16 ? kn_bits(row, bytes) : 0; }

KN_INLINE float kn_float(const char *row, int column, int scale, int bytes) {
    const char *a = row + (size_t)column * bytes;
    if (bytes == 16) { /* as two signed digits, so that nothing cancels; over 2^40 */
        const int64_t low = kn_word(a, 8), high = kn_word(a + 8, 8) + (low < 0);
        return (float)high * 0x1p24f + (float)low * 0x1p-40f;
    }
    return bytes > 16 ? kn_estimate(a, scale, bytes) : (float)kn_word(a, bytes);
}

/* The coefficients in columns j to j + 7 that can repair the row, as the bit patterns of positive
 * floats; 0 for the others. */
KN_INLINE void kn_helpful(kn_i32s *out, const char *row, int j, int first, int scale, int bytes) {
    typedef int64_t words __attribute__((vector_size(64), aligned(8), may_alias));
    kn_floats a;
    if (bytes == 4)
        a = __builtin_convertvector(*(const kn_i32s *)(row + 4 * j), kn_floats);
    else if (bytes == 8)
        a = __builtin_convertvector(*(const words *)(row + 8 * j), kn_floats);
    else
        for (int lane = 0; lane < KN_LANES; lane++) a[lane] = kn_float(row, j + lane, scale, bytes);
    a *= kn_fill(row + KN_VALUE * bytes, bytes) ? 1.0f : -1.0f;
    *out = (kn_i32s)a & ((kn_i32s)a > 0) & (KN_LANE + j >= first);
}

/* A row's repair rate, the sum of its helpful coefficients: how fast its value can reach 0. */
KN_INLINE float kn_repair_rate(const kn_tableau *t, const char *row, int scale, int bytes) {
    kn_floats sum = {0};
    kn_i32s a;
    for (int j = t->first & -KN_LANES; j < t->columns; j += KN_LANES) {
        kn_helpful(&a, row, j, t->first, scale, bytes);
        sum += (kn_floats)a;
    }
    kn_half half = ((kn_half *)&sum)[0] + ((kn_half *)&sum)[1];
    return (half[0] + half[2]) + (half[1] + half[3]);
}

KN_INLINE int kn_violated_rows(const kn_tableau *t, const uint8_t *state, int bytes) {
    int count;
    KN_PICK_ROWS(t, KN_VALUE, count,
                 (kn_fill(a, bytes) | (kn_nonzero(a, bytes) & state[t->basic[i]])) & KN_ZERO);
    return count;
}

KN_INLINE int kn_choose_with(const kn_tableau *t, const uint8_t *state, int *column, int bytes) {
    const int count = kn_violated_rows(t, state, bytes), start = t->first & -KN_LANES;
    if (!count) return -1;
    int chosen = t->picked[0];
    float best = -1;
    kn_i32s a;
    for (int n = 0; n < count && count > 1; n++) {
        const char *row = kn_at(t, t->picked[n], 0, bytes);
        int scale = kn_scale(row, bytes);
        /* Infinite for a row that nothing can repair. */
        float score = __builtin_fabsf(kn_float(row, KN_VALUE, scale, bytes)) /
                      kn_repair_rate(t, row, scale, bytes);
        chosen = score > best ? t->picked[n] : chosen;
        best = score > best ? score : best;
    }

    /* The largest helpful coefficient, with its column in the low bits of the pattern. */
    const char *row = kn_at(t, chosen, 0, bytes);
    const int scale = kn_scale(row, bytes), index = (1 << kn_length(t->stride)) - 1;
    kn_i32s largest = {0};
    for (int j = start; j < t->columns; j += KN_LANES) {
        kn_helpful(&a, row, j, t->first, scale, bytes);
        a = (a & ~index) | (KN_LANE + j);
        kn_i32s more = a > largest;
        largest = (a & more) | (largest & ~more);
    }
    int key = 0;
    for (int lane = 0; lane < KN_LANES; lane++) key = largest[lane] > key ? largest[lane] : key;
    *column = key > index ? key & index : 0;
    return chosen;
}

/* Pick the next pivot: the violated row with the largest |b| / repair rate, and its
 * largest helpful coefficient. Returns the row, or -1 if the point is feasible. *column is 0 if no
 * coefficient helps, which proves the node infeasible. */
KN_CLONES static int kn_choose(const kn_tableau *t, const uint8_t *state, int *column) {
    return KN_BY_WIDTH(t, kn_choose_with, t, state, column);
}

/* The same by Bland's rule, which cannot cycle: the least variables. */
static int kn_choose_least(const kn_tableau *t, const uint8_t *state, int *column) {
    int count = kn_violated_rows(t, state, t->bytes), row = -1;
    for (int n = 0; n < count; n++)
        if (row < 0 || t->basic[t->picked[n]] < t->basic[row]) row = t->picked[n];
    if (row < 0) return -1;
    int wanted = -kn_sign(kn_at(t, row, KN_VALUE, t->bytes), t->bytes);
    *column = 0;
    for (int j = t->first; j < t->columns; j++)
        if (kn_sign(kn_at(t, row, j, t->bytes), t->bytes) == wanted &&
            (!*column || t->nonbasic[j] < t->nonbasic[*column]))
            *column = j;
    return row;
}

KN_INLINE int kn_support_with(const kn_tableau *t, const uint8_t *state, int *support,
                              float *weights, int by_rate, int *forced,
                              int *restrict forced_count, int bytes) {
    const int *basic = t->basic, *rows = t->picked;
    int count;
    KN_PICK_ROWS(t, KN_VALUE, count, (state[basic[i]] == KN_FREE) & kn_nonzero(a, bytes));
    for (int n = 0; n < count; n++) {
        const char *row = kn_at(t, rows[n], 0, bytes);
        int scale = kn_scale(row, bytes);
        float unit = kn_float(row, KN_DENOMINATOR, scale, bytes);
        float rate = by_rate ? kn_repair_rate(t, row, scale, bytes) : 0;
        if (by_rate) unit = unit * KN_LEAST_RATE + rate;
        float weight = kn_float(row, KN_VALUE, scale, bytes) / unit;
        support[n] = basic[rows[n]];
        weights[n] = weight < 0x1p50f ? weight : 0x1p50f;
        forced[*forced_count] = support[n];
        *forced_count += by_rate & (rate == 0); /* a sum of positive floats, so exact */
    }
    return count;
}

/* List the free variables that are not 0 at the tableau's point. Each is weighed by its value, or
 * `by_rate`: by how hard it is to bring that value to 0. Then those that nothing can lower are
 * also listed in `forced`. */
KN_CLONES static int kn_support(const kn_tableau *t, const uint8_t *state, int *support,
                                float *weights, int by_rate, int *forced, int *forced_count) {
    *forced_count = 0;
    return KN_BY_WIDTH(t, kn_support_with, t, state, support, weights, by_rate, forced,
                       forced_count);
}

#endif
