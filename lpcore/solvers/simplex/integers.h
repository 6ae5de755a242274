/* Two's complement integers of `bytes` bytes: 4, 8, or any larger multiple of 8 (64-bit limbs,
 * lowest first). Callers pass `bytes` as a constant where they can, so the branches fold away. */
#ifndef KNESER_INTEGERS_H
#define KNESER_INTEGERS_H

#include <stdint.h>
#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Kneser needs a little-endian processor"
#endif

#define KN_INLINE static inline __attribute__((always_inline))

/* A number is read in any of these types, whichever it was written in. The attribute acts only
 * through a pointer: a plain variable of such a type needs it on the type that reads it. */
typedef int32_t kn_i32 __attribute__((may_alias));
typedef int64_t kn_i64 __attribute__((may_alias));
typedef unsigned __int128 kn_u128 __attribute__((aligned(8), may_alias));
typedef __int128 kn_i128 __attribute__((aligned(8), may_alias));

/* The whole value if it fits a machine word, else its lowest limb. */
KN_INLINE int64_t kn_word(const char *a, int bytes) {
    return bytes == 4 ? *(const kn_i32 *)a : *(const kn_i64 *)a;
}

KN_INLINE uint64_t kn_limb(const char *a, int k) { return ((const kn_i64 *)a)[k]; }

/* All ones if a < 0, else 0. */
KN_INLINE uint64_t kn_fill(const char *a, int bytes) {
    return (uint64_t)(kn_word(bytes > 8 ? a + bytes - 8 : a, bytes) >> 63);
}

KN_INLINE int kn_nonzero(const char *a, int bytes) {
    uint64_t any = kn_word(a, bytes);
    for (int k = 1; k < bytes / 8; k++) any |= kn_limb(a, k);
    return any != 0;
}

KN_INLINE int kn_sign(const char *a, int bytes) {
    return (int)kn_fill(a, bytes) | kn_nonzero(a, bytes);
}

KN_INLINE int kn_length(uint64_t a) { return a ? 64 - __builtin_clzll(a) : 0; }

/* The least b with -2^b <= a < 2^b. */
KN_INLINE int kn_bits(const char *a, int bytes) {
    uint64_t fill = kn_fill(a, bytes);
    for (int k = bytes / 8 - 1; k > 0; k--)
        if (kn_limb(a, k) != fill) return 64 * k + kn_length(kn_limb(a, k) ^ fill);
    return kn_length(kn_word(a, bytes) ^ fill);
}

/* The power of two in a, which must not be 0. */
KN_INLINE int kn_twos(const char *a, int bytes) {
    if (bytes <= 8) return __builtin_ctzll(kn_word(a, bytes));
    int k = 0;
    while (!kn_limb(a, k)) k++;
    return 64 * k + __builtin_ctzll(kn_limb(a, k));
}

/* Copy between widths. The value must fit. */
KN_INLINE void kn_convert(char *to, int to_bytes, const char *a, int bytes) {
    memcpy(to, a, bytes < to_bytes ? bytes : to_bytes);
    if (to_bytes > bytes) memset(to + bytes, (int)kn_fill(a, bytes), to_bytes - bytes);
}

/* to = a + sign * b, wrapping around; a == NULL stands for 0. */
KN_INLINE void kn_add(char *to, const char *a, int sign, const char *b, int bytes) {
    uint64_t flip = sign < 0 ? ~(uint64_t)0 : 0;
    if (bytes == 4) {
        *(int32_t *)to = (int32_t)((a ? kn_word(a, 4) : 0) + sign * kn_word(b, 4));
        return;
    }
    kn_u128 carry = flip & 1;
    for (int k = 0; k < bytes / 8; k++, carry >>= 64) {
        carry += (kn_u128)(a ? kn_limb(a, k) : 0) + (kn_limb(b, k) ^ flip);
        ((uint64_t *)to)[k] = (uint64_t)carry;
    }
}

/* sum += a * b, wrapping around, for bytes >= 8. */
KN_INLINE void kn_multiply_add(char *restrict sum, const char *a, const char *b, int bytes) {
    for (int i = 0; i < bytes / 8; i++) {
        kn_u128 carry = 0;
        for (int k = i; k < bytes / 8; k++, carry >>= 64) {
            carry += (kn_u128)kn_limb(a, i) * kn_limb(b, k - i) + kn_limb(sum, k);
            ((uint64_t *)sum)[k] = (uint64_t)carry;
        }
    }
}

/* to = a >> count, keeping the sign, for bytes >= 8. */
KN_INLINE void kn_shift(char *to, const char *a, int count, int bytes) {
    uint64_t fill = kn_fill(a, bytes);
    for (int k = 0, from = count / 64; k < bytes / 8; k++, from++) {
        uint64_t low = from < bytes / 8 ? kn_limb(a, from) : fill;
        uint64_t high = from + 1 < bytes / 8 ? kn_limb(a, from + 1) : fill;
        ((uint64_t *)to)[k] = (uint64_t)(((kn_u128)high << 64 | low) >> count % 64);
    }
}

/* The inverse of an odd number modulo 2^64. Each Newton step doubles the right bits, from 5. */
KN_INLINE uint64_t kn_invert_word(uint64_t odd) {
    uint64_t inverse = 3 * odd ^ 2;
    for (int step = 0; step < 4; step++) inverse *= 2 - odd * inverse;
    return inverse;
}

/* The inverse of an odd number modulo 2^(8 bytes), for bytes >= 8. `spare` holds two numbers. */
KN_INLINE void kn_invert(char *inverse, const char *odd, char *spare, int bytes) {
    memset(inverse, 0, bytes);
    *(uint64_t *)inverse = kn_invert_word(kn_limb(odd, 0));
    for (int right = 8; right < bytes; right *= 2) { /* x -= x (odd x - 1) */
        memset(spare, 0xff, bytes);
        memset(spare + bytes, 0, bytes);
        kn_multiply_add(spare, odd, inverse, bytes);
        kn_multiply_add(spare + bytes, spare, inverse, bytes);
        kn_add(inverse, inverse, -1, spare + bytes, bytes);
    }
}

/* About a / 2^scale, for heuristics. Its sign is exact, and its square is a normal float. */
KN_INLINE float kn_estimate(const char *a, int scale, int bytes) {
    if (!kn_nonzero(a, bytes)) return 0;
    int bits = kn_bits(a, bytes), low = bits > 62 ? bits - 62 : 0;
    int64_t leading = kn_word(a, bytes);
    if (low) {
        int k = low / 64;
        uint64_t high = k + 1 < bytes / 8 ? kn_limb(a, k + 1) : kn_fill(a, bytes);
        leading = (int64_t)(((kn_u128)high << 64 | kn_limb(a, k)) >> low % 64);
    }
    int excess = bits - scale > 50 ? bits - scale - 50 : bits - scale < -50 ? bits - scale + 50 : 0;
    union { uint64_t pattern; double value; } power = {(uint64_t)(1023 + low - scale - excess) << 52};
    return (float)((double)leading * power.value);
}

#endif
