/* Variables with bounds, and an objective, in a tableau that is not packed.
 *
 * The tableau holds each variable's distance from one of its bounds. Moving that bound, or turning
 * to the other, is an integer change of variable, so the divisions of a pivot stay exact. A step
 * that returns -1 has changed nothing, and needs wider entries first.
 */
#ifndef KNESER_BOUNDS_H
#define KNESER_BOUNDS_H

#include <math.h>

#include "lpcore/solvers/simplex/pricing.h"

KN_INLINE double kn_leading(const char *a, int *exponent, int bytes) {
    const int bits = kn_bits(a, bytes), low = *exponent = bits > 62 ? bits - 62 : 0, k = low / 64;
    if (!low) return (double)kn_word(a, bytes);
    const uint64_t high = k + 1 < bytes / 8 ? kn_limb(a, k + 1) : kn_fill(a, bytes);
    return (double)(int64_t)(((kn_u128)high << 64 | kn_limb(a, k)) >> low % 64);
}

/* About an entry over its row's denominator. Its sign is exact. */
KN_INLINE double kn_ratio(const kn_tableau *t, int row, int column, int bytes) {
    const char *d = kn_at(t, row, KN_DENOMINATOR, bytes), *a = d + (size_t)column * bytes;
    if (bytes <= 8) return (double)kn_word(a, bytes) / (double)kn_word(d, bytes);
    int above, below;
    const double ratio = kn_leading(a, &above, bytes) / kn_leading(d, &below, bytes);
    return ldexp(ratio, above - below > 400 ? 400 : above - below < -400 ? -400 : above - below);
}

/* b += k a, where the result is known to fit. */
KN_INLINE void kn_add_multiple(kn_tableau *t, char *b, int64_t k, const char *a, int bytes) {
    if (bytes == 4) {
        *(kn_i32 *)b += (int32_t)(k * kn_word(a, 4));
    } else if (bytes == 8) {
        *(kn_i64 *)b += k * kn_word(a, 8);
    } else {
        char *factor = kn_at(t, t->rows + 1, 0, bytes);
        kn_convert(factor, bytes, (const char *)&k, 8);
        kn_multiply_add(b, factor, a, bytes);
    }
}

KN_INLINE int kn_multiple_fits(const char *b, int64_t k, const char *a, int bytes) {
    const int room = 8 * bytes - 4;
    return kn_bits(b, bytes) <= room && kn_bits(a, bytes) + kn_bits((const char *)&k, 8) <= room;
}

KN_INLINE int kn_translate_with(kn_tableau *t, int place, int64_t k, int bytes) {
    const int basic = place < 0, from = basic ? ~place : 0, end = basic ? from + 1 : t->rows;
    const int column = basic ? KN_DENOMINATOR : place;
    if (basic) k = -k;
    if (t->bits + kn_bits((const char *)&k, 8) > 8 * bytes - 4)
        for (int i = from; i < end; i++)
            if (!kn_multiple_fits(kn_at(t, i, KN_VALUE, bytes), k, kn_at(t, i, column, bytes), bytes))
                return -1;
    int bits = t->bits;
    for (int i = from; i < end; i++) {
        char *b = kn_at(t, i, KN_VALUE, bytes);
        kn_add_multiple(t, b, k, kn_at(t, i, column, bytes), bytes);
        const int length = kn_bits(b, bytes);
        bits = length > bits ? length : bits;
    }
    t->bits = bits;
    return 0;
}

/* Substitute x + k for the variable x at this place. */
static int kn_translate(kn_tableau *t, int place, int64_t k) {
    return KN_BY_WIDTH(t, kn_translate_with, t, place, k);
}

KN_INLINE void kn_negate_with(kn_tableau *t, int place, int bytes) {
    if (place < 0) {
        char *row = kn_at(t, ~place, 0, bytes);
        kn_signed_copy(row, -1, row, t->columns, bytes);
        kn_add(row, NULL, -1, row, bytes);
        return;
    }
    for (int i = 0; i < t->rows; i++)
        kn_add(kn_at(t, i, place, bytes), NULL, -1, kn_at(t, i, place, bytes), bytes);
}

/* Substitute -x for the variable x at this place. */
KN_CLONES static void kn_negate(kn_tableau *t, int place) { KN_BY_WIDTH(t, kn_negate_with, t, place); }

KN_INLINE int kn_exceeds_with(kn_tableau *t, int row, int64_t k, int bytes) {
    const char *d = kn_at(t, row, KN_DENOMINATOR, bytes), *b = d + bytes;
    if (bytes <= 8) return kn_word(b, bytes) > (__int128)k * kn_word(d, bytes);
    if (!kn_multiple_fits(b, k, d, bytes)) return -1;
    char *excess = kn_at(t, t->rows + 1, 1, bytes);
    memcpy(excess, b, bytes);
    kn_add_multiple(t, excess, -k, d, bytes);
    return kn_sign(excess, bytes) > 0;
}

/* Whether the row's value is greater than k, exactly. */
static inline int kn_exceeds(kn_tableau *t, int row, int64_t k) {
    return KN_BY_WIDTH(t, kn_exceeds_with, t, row, k);
}

KN_INLINE void kn_row_ratios_with(const kn_tableau *t, int row, float *restrict out, int bytes) {
    const char *entries = kn_at(t, row, 0, bytes);
    const int scale = kn_scale(entries, bytes), columns = t->columns;
    const float unit = 1 / kn_float(entries, KN_DENOMINATOR, scale, bytes);
    for (int j = t->first; j < columns; j++) out[j] = kn_float(entries, j, scale, bytes) * unit;
}

/* About the row's coefficients over its denominator, with exact signs. */
KN_CLONES static void kn_row_ratios(const kn_tableau *t, int row, float *out) {
    KN_BY_WIDTH(t, kn_row_ratios_with, t, row, out);
}

KN_INLINE void kn_edge_lengths_with(const kn_tableau *t, float *restrict lengths, int bytes) {
    const int start = t->first & -KN_LANES, end = kn_padded(t->columns);
    for (int j = start; j < end; j++) lengths[j] = 1;
    for (int i = 0; i < t->rows; i++) {
        const char *row = kn_at(t, i, 0, bytes);
        const int scale = kn_scale(row, bytes);
        const float unit = 1 / kn_float(row, KN_DENOMINATOR, scale, bytes);
        for (int j = start; j < end; j += KN_LANES)
            for (int lane = 0; lane < KN_LANES; lane++) {
                const float a = kn_float(row, j + lane, scale, bytes) * unit;
                lengths[j + lane] += a * a;
            }
    }
}

/* For each column, the squared length of the edge along which its variable would enter. */
KN_CLONES static void kn_edge_lengths(const kn_tableau *t, float *lengths) {
    KN_BY_WIDTH(t, kn_edge_lengths_with, t, lengths);
}

#endif
