/* A condensed, fraction-free simplex tableau, and its exact pivot.
 *
 * Row i states  d_i x_basic[i] = b_i + sum over j of a_ij x_nonbasic[j],  with d_i > 0, and is
 * stored as (d_i, b_i, a_i2, a_i3, ...), padded with zeros to a multiple of KN_LANES entries.
 * Columns before `first` only record which equations made the row, and never enter the basis.
 *
 * d_i is the determinant of the basis at the last pivot that changed row i, so every entry is a
 * minor of the input, and a row with 0 in the pivot column is left alone. Bareiss's update
 * (p a + f r) / d_i divides exactly. So it is done modulo the word size: multiply by the inverse
 * of the odd part of d_i, then shift out its twos. Products may wrap around; only the result
 * before the shift must fit, and that is proved beforehand from bit lengths.
 */
#ifndef KNESER_TABLEAU_H
#define KNESER_TABLEAU_H

#include "lpcore/solvers/simplex/integers.h"

#if defined(__x86_64__) && defined(__GLIBC__) && defined(__has_attribute)
#if __has_attribute(target_clones) && __GNUC__ >= 12
#define KN_CLONES __attribute__((target_clones("arch=x86-64-v4", "avx2", "default")))
#elif __has_attribute(target_clones)
#define KN_CLONES __attribute__((target_clones("avx2", "default")))
#endif
#endif
#ifndef KN_CLONES
#define KN_CLONES
#endif

/* Call function(..., bytes) with the common widths as constants. */
#define KN_BY_WIDTH(t, function, ...)               \
    ((t)->bytes == 4    ? function(__VA_ARGS__, 4)  \
     : (t)->bytes == 8  ? function(__VA_ARGS__, 8)  \
     : (t)->bytes == 16 ? function(__VA_ARGS__, 16) \
                        : function(__VA_ARGS__, (t)->bytes))

enum { KN_LANES = 8, KN_DENOMINATOR = 0, KN_VALUE = 1 };

/* Beyond its rows, a tableau has room for one more row and this many entries of scratch. */
enum { KN_SPARE_ENTRIES = 8 };

typedef struct {
    char *entries;
    size_t capacity;   /* bytes allocated for entries */
    int packed;        /* whether the entries are laid out as in packed.h instead */
    int bytes;         /* of one entry */
    int bits;          /* every |entry| <= 2^bits */
    int rows, first, columns;
    int stride;        /* entries from one row to the next */
    int latest;        /* a row whose denominator is the present determinant */
    uint64_t *inverse; /* of each denominator's odd part, modulo 2^64 */
    int *basic, *nonbasic;
    int *place;        /* of each variable: its column, or ~row, or 0 if it was dropped */
    int *picked;       /* scratch: a list of rows */
} kn_tableau;

typedef int32_t kn_i32s __attribute__((vector_size(32), aligned(4), may_alias));
typedef uint32_t kn_u32s __attribute__((vector_size(32), aligned(4), may_alias));
typedef int64_t kn_i64s __attribute__((vector_size(32), aligned(8), may_alias));
typedef uint64_t kn_u64s __attribute__((vector_size(32), aligned(8), may_alias));

KN_INLINE int kn_padded(int columns) { return (columns + KN_LANES - 1) & -KN_LANES; }

KN_INLINE char *kn_at(const kn_tableau *t, int row, int column, int bytes) {
    return t->entries + ((size_t)row * t->stride + column) * bytes;
}

KN_INLINE void kn_exchange_labels(kn_tableau *t, int r, int c) {
    int leaving = t->basic[r], entering = t->nonbasic[c];
    t->basic[r] = entering, t->place[entering] = ~r;
    t->nonbasic[c] = leaving, t->place[leaving] = c;
}

/* The last column takes the place of column c. */
KN_INLINE void kn_drop_label(kn_tableau *t, int c) {
    int dropped = t->nonbasic[c];
    t->place[t->nonbasic[c] = t->nonbasic[--t->columns]] = c;
    t->place[dropped] = 0;
}

/* List in t->picked the rows i for which `condition` (0 or 1) holds, with `a` at their entry in
 * `column`, and set `count`. Collecting bits first spares a mispredicted branch or a dependent
 * store for each row. */
#define KN_PICK_ROWS(t, column, count, condition)                          \
    do {                                                                   \
        const size_t step = (size_t)(t)->stride * bytes;                   \
        int *const picked = (t)->picked, height = (t)->rows;               \
        count = 0;                                                         \
        for (int base = 0; base < height; base += 64) {                    \
            int i = base + 64 < height ? base + 64 : height;               \
            const char *a = kn_at(t, i, column, bytes);                    \
            uint64_t mask = 0;                                             \
            while (a -= step, i-- > base) mask = 2 * mask + (condition);   \
            for (; mask; mask &= mask - 1)                                 \
                picked[count++] = base + __builtin_ctzll(mask);            \
        }                                                                  \
    } while (0)

KN_INLINE int kn_row_bits(const kn_tableau *t, int row, int bytes) {
    int bits = 0;
    const char *a = kn_at(t, row, 0, bytes);
    if (bytes == 16) {
        kn_i128 any = 0;
        for (int j = 0; j < t->columns; j++) any |= ((kn_i128 *)a)[j] ^ (((kn_i128 *)a)[j] >> 127);
        return kn_bits((const char *)&any, bytes);
    }
    if (bytes <= 8) {
        uint64_t any = 0;
        for (int j = 0; j < t->columns; j++)
            any |= kn_word(a + j * bytes, bytes) ^ kn_fill(a + j * bytes, bytes);
        return kn_length(any);
    }
    for (int j = 0; j < t->columns; j++) {
        int length = kn_bits(a + (size_t)j * bytes, bytes);
        bits = length > bits ? length : bits;
    }
    return bits;
}

/* The twos that p, the row's denominator and its entry in `column` share. They cancel beforehand:
 * determinants are often full of twos, which would otherwise use up the word. */
KN_INLINE int kn_shared_twos(const char *row, const char *p, int column, int bytes) {
    if (bytes > 16) return 0;
    const char *f = row + column * bytes;
    if (bytes <= 8) return __builtin_ctzll(kn_word(row, bytes) | kn_word(p, bytes) | kn_word(f, bytes));
    const kn_i128 any = *(const kn_i128 *)row | *(const kn_i128 *)p | *(const kn_i128 *)f;
    return kn_twos((const char *)&any, bytes);
}

/* Whether kn_combine's result fits before its shift, if the other row has `other_bits`. */
KN_INLINE int kn_fits(const kn_tableau *t, int i, const char *p, int column, int other_bits,
                      int bytes) {
    const char *row = kn_at(t, i, 0, bytes);
    const int twos = kn_twos(row, bytes) - kn_shared_twos(row, p, column, bytes);
    const int room = 8 * bytes - 3 + kn_bits(row, bytes) - 1 - twos, p_bits = kn_bits(p, bytes);
    return (!column || kn_bits(row + (size_t)column * bytes, bytes) + other_bits <= room) &&
           (p_bits + t->bits <= room || p_bits + kn_row_bits(t, i, bytes) <= room);
}

/* Update one row, in vectors of words or in single words of 16 bytes. Sets bits in `any`. */
#define KN_COMBINE_ROW(Unsigned, Signed, Word, SignedWord, count, inverse)                \
    do {                                                                                  \
        const int shared = kn_shared_twos(row, p, column, bytes);                         \
        const int twos = kn_twos(row, bytes) - shared;                                    \
        const Word p1 = (Word)(*(const SignedWord *)p >> shared) * (inverse);             \
        const Word f1 = column ? (Word)(((SignedWord *)row)[column] >> shared) * (inverse) : 0; \
        for (int v = 0; v < (count); v++) {                                               \
            Unsigned sum = ((Unsigned *)row)[v] * p1 + ((const Unsigned *)other)[v] * f1; \
            Signed a = ((Signed *)row)[v] = (Signed)sum >> twos;                          \
            any |= a ^ (a >> (8 * sizeof(Word) - 1));                                     \
        }                                                                                 \
    } while (0)

#define KN_COMBINE_WORDS(Unsigned, Signed, Word, SignedWord)                                \
    do {                                                                                    \
        const int vectors = kn_padded(t->columns) * bytes / 32;                             \
        Signed any = {0};                                                                   \
        for (int n = 0; n < count; n++) {                                                   \
            char *row = kn_at(&view, rows[n], 0, bytes);                                    \
            const Word inverse = (Word)view.inverse[rows[n]];                               \
            KN_COMBINE_ROW(Unsigned, Signed, Word, SignedWord, vectors, inverse);           \
            view.inverse[rows[n]] = p_inverse;                                              \
        }                                                                                   \
        Word all = 0;                                                                       \
        for (int lane = 0; lane < 32 / bytes; lane++) all |= any[lane];                     \
        bits = kn_length(all);                                                              \
    } while (0)

/* For each listed row: row = (p * row + row[column] * other) / d. Column 0 stands for no second
 * term. p lies in none of these rows, and becomes their denominator. */
KN_INLINE void kn_combine(kn_tableau *t, const int *rows, int count, const char *p,
                          uint64_t p_inverse, int column, const char *other, int bytes) {
    const kn_tableau view = *t; /* a copy, which stores to the entries cannot alias */
    int bits = 0;
    if (bytes == 4) {
        KN_COMBINE_WORDS(kn_u32s, kn_i32s, uint32_t, int32_t);
    } else if (bytes == 8) {
        KN_COMBINE_WORDS(kn_u64s, kn_i64s, uint64_t, int64_t);
    } else if (bytes == 16) {
        kn_i128 any = 0;
        for (int n = 0; n < count; n++) {
            char *row = kn_at(&view, rows[n], 0, bytes);
            kn_u128 inverse = view.inverse[rows[n]];
            inverse *= 2 - (kn_u128)(*(kn_i128 *)row >> kn_twos(row, bytes)) * inverse;
            KN_COMBINE_ROW(kn_u128, kn_i128, kn_u128, kn_i128, view.columns, inverse);
            view.inverse[rows[n]] = p_inverse;
        }
        bits = kn_bits((const char *)&any, bytes);
    } else {
        char *p1 = kn_at(t, t->rows + 1, 0, bytes), *f1 = p1 + bytes, *inverse = f1 + bytes;
        char *sum = inverse + bytes;
        for (int n = 0; n < count; n++) {
            char *row = kn_at(&view, rows[n], 0, bytes);
            int twos = kn_twos(row, bytes);
            kn_shift(p1, row, twos, bytes);
            kn_invert(inverse, p1, sum, bytes);
            memset(p1, 0, 2 * (size_t)bytes);
            kn_multiply_add(p1, p, inverse, bytes);
            if (column) kn_multiply_add(f1, row + (size_t)column * bytes, inverse, bytes);
            for (int j = 0; j < view.columns; j++) {
                char *a = row + (size_t)j * bytes;
                const char *r = other + (size_t)j * bytes;
                if (!kn_nonzero(a, bytes) && !kn_nonzero(r, bytes)) continue;
                memset(sum, 0, bytes);
                kn_multiply_add(sum, p1, a, bytes);
                kn_multiply_add(sum, f1, r, bytes);
                kn_shift(a, sum, twos, bytes);
                int length = kn_bits(a, bytes);
                bits = length > bits ? length : bits;
            }
            view.inverse[rows[n]] = p_inverse;
        }
    }
    if (bits > t->bits) t->bits = bits;
}

/* to = sign * from, for a whole row. */
KN_INLINE void kn_signed_copy(char *to, int sign, const char *from, int columns, int bytes) {
    if (bytes == 4)
        for (int v = 0; v < kn_padded(columns) / 8; v++)
            ((kn_i32s *)to)[v] = ((const kn_i32s *)from)[v] * sign;
    else
        for (size_t j = 0; j < (size_t)kn_padded(columns); j++)
            kn_add(to + j * bytes, NULL, sign, from + j * bytes, bytes);
}

KN_INLINE int kn_pivot_with(kn_tableau *t, int r, int c, int bytes) {
    const int roomy = 2 * t->bits <= 8 * bytes - 3;
    char *row = kn_at(t, r, 0, bytes), *copy = kn_at(t, t->rows, 0, bytes);
    char *d = row, *p = row + (size_t)c * bytes;

    const char *determinant = kn_at(t, t->latest, KN_DENOMINATOR, bytes);
    if (memcmp(d, determinant, bytes)) {
        if (!roomy && !kn_fits(t, r, determinant, 0, 0, bytes)) return -1;
        kn_combine(t, &r, 1, determinant, t->inverse[t->latest], 0, row, bytes);
    }

    int count, *rows = t->picked;
    KN_PICK_ROWS(t, c, count, kn_nonzero(a, bytes) & (i != r));
    if (2 * t->bits > 8 * bytes - 3) {
        int r_bits = kn_row_bits(t, r, bytes);
        for (int n = 0; n < count; n++)
            if (!kn_fits(t, rows[n], p, c, r_bits, bytes)) return -1;
    }

    /* Solve row r for the entering variable: |p| x_c = sign(p) (d x_r - b - the other terms). */
    char *size = kn_at(t, t->rows + 1, KN_SPARE_ENTRIES - 2, bytes), *back = size + bytes;
    int sign = kn_sign(p, bytes);
    kn_add(size, NULL, sign, p, bytes);
    kn_add(back, NULL, sign, d, bytes);
    kn_signed_copy(copy, -sign, row, t->columns, bytes);
    kn_signed_copy(row, -sign, row, t->columns, bytes);
    memcpy(d, size, bytes);
    memcpy(p, back, bytes);
    /* With these two entries, the common update is right for the denominator and for column c. */
    memset(copy, 0, bytes);
    kn_add(copy + (size_t)c * bytes, back, -1, size, bytes);

    uint64_t odd;
    if (bytes > 8) {
        kn_shift(back, size, kn_twos(size, bytes), bytes);
        odd = kn_limb(back, 0);
    } else {
        odd = kn_word(size, bytes) >> kn_twos(size, bytes);
    }
    t->inverse[r] = kn_invert_word(odd);
    t->latest = r;
    kn_combine(t, rows, count, size, t->inverse[r], c, copy, bytes);

    kn_exchange_labels(t, r, c);
    return count + 1;
}

/* Exchange the variables of row r and column c. Returns the number of rows that changed, or -1,
 * leaving an equivalent tableau, if the entries must be wider first. */
KN_CLONES static int kn_pivot(kn_tableau *t, int r, int c) {
    return KN_BY_WIDTH(t, kn_pivot_with, t, r, c);
}

KN_INLINE void kn_drop_column_with(kn_tableau *t, int c, int bytes) {
    int last = t->columns - 1;
    char *to = kn_at(t, 0, c, bytes), *from = kn_at(t, 0, last, bytes);
    const size_t step = (size_t)t->stride * bytes;
    for (int i = t->rows; i > 0; i--, to += step, from += step) {
        memmove(to, from, bytes);
        memset(from, 0, bytes);
    }
    kn_drop_label(t, c);
}

/* Hold the variable of column c at 0 for good. */
static void kn_drop_column(kn_tableau *t, int c) { KN_BY_WIDTH(t, kn_drop_column_with, t, c); }

KN_INLINE void kn_raise_with(kn_tableau *t, int place, int bytes) {
    int basic = place < 0, from = basic ? ~place : 0, end = basic ? from + 1 : t->rows;
    char *b = kn_at(t, from, KN_VALUE, bytes);
    const char *a = kn_at(t, from, basic ? KN_DENOMINATOR : place, bytes);
    const size_t step = (size_t)t->stride * bytes;
    int bits = t->bits;
    for (int i = from; i < end; i++, a += step, b += step) {
        kn_add(b, b, basic ? -1 : 1, a, bytes);
        int length = kn_bits(b, bytes);
        bits = length > bits ? length : bits;
    }
    t->bits = bits;
}

/* Raise a variable's lower bound by 1, by substituting x + 1 for x. Returns -1, having changed
 * nothing, if the entries must be wider first. */
static int kn_raise(kn_tableau *t, int variable) {
    if (t->bits > 8 * t->bytes - 3) return -1;
    KN_BY_WIDTH(t, kn_raise_with, t, t->place[variable]);
    return 0;
}

/* Bring t->bits, which otherwise only grows, down to the truth. */
KN_CLONES static void kn_measure(kn_tableau *t) {
    t->bits = 0;
    for (int i = 0; i < t->rows; i++) {
        int bits = KN_BY_WIDTH(t, kn_row_bits, t, i);
        t->bits = bits > t->bits ? bits : t->bits;
    }
}

/* Copy `count` rows between tableaux with the same columns. Strides and widths may differ. */
KN_CLONES static void kn_copy_rows(kn_tableau *to, int to_row, const kn_tableau *t, int row,
                                   int count) {
    char *target = kn_at(to, to_row, 0, to->bytes);
    const char *source = kn_at(t, row, 0, t->bytes);
    const size_t columns = kn_padded(t->columns), bytes = t->bytes, to_bytes = to->bytes;
    const size_t step = t->stride * bytes, to_step = to->stride * to_bytes;
    if (bytes == to_bytes && step == to_step) {
        memcpy(target, source, count * step);
        return;
    }
    for (; count > 0; count--, target += to_step, source += step) {
        if (bytes == to_bytes)
            for (size_t v = 0; v < columns * bytes / 32; v++)
                ((kn_i32s *)target)[v] = ((const kn_i32s *)source)[v];
        else if (bytes == 4 && to_bytes == 8)
            for (size_t j = 0; j < columns; j++)
                ((int64_t *)target)[j] = ((const int32_t *)source)[j];
        else
            for (size_t j = 0; j < columns; j++)
                kn_convert(target + j * to_bytes, to_bytes, source + j * bytes, bytes);
    }
}

#endif
