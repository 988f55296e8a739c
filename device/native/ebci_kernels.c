/*
 * Sums are unsigned, so that they wrap as C#'s do. C99 leaves two things to the compiler, and GCC and Clang promise both:
 * conversion to a signed type keeps the bits, and a right shift keeps the sign.
 */
#include "ebci_kernels.h"

#include <stdbool.h>

#define LANES 4
#define COEFFICIENT_BITS 24
#define SAMPLE_LIMIT (INT32_C(1) << 25)
#define STATE_ROWS 6

/* The rows that pass through one band-pass section before the next. It is even. */
#define CHUNK_ROWS 32

/* The columns of a product's right matrix that are copied out together. */
#define CHUNK_COLUMNS 20

/* A loop in a function of its own keeps its sums in registers. */
#define APART __attribute__((noinline))

struct narrowing {
    /* scale is 2^(32 - shift). A sum whose high word is from -safe to safe - 1 is within the limit. */
    uint32_t half, scale, safe;
    int32_t shift, limit, held;
};

static inline uint64_t times(int32_t a, int32_t b)
{
    return (uint64_t)((int64_t)a * b);
}

static bool holds(struct ebci_words block, int32_t rows, int32_t width)
{
    return rows >= 0 && (int64_t)rows * width <= block.count;
}

static bool is_width(int32_t width)
{
    return width > 0 && width % LANES == 0;
}

static void begin_narrowing(struct narrowing *by, int32_t shift, int32_t limit)
{
    by->half = UINT32_C(1) << (shift - 1);
    by->scale = UINT32_C(1) << (32 - shift);
    by->safe = (uint32_t)limit >> (32 - shift);
    by->shift = shift;
    by->limit = limit;
    by->held = 0;
}

APART static int32_t narrow_near_limit(uint64_t sum, struct narrowing *by)
{
    int64_t value = (int64_t)sum >> by->shift;
    if (value > by->limit || value < -by->limit) {
        by->held++;
        return value > 0 ? by->limit : -by->limit;
    }

    return (int32_t)value;
}

static inline bool is_safe(uint64_t sum, const struct narrowing *by)
{
    return __builtin_expect((uint32_t)(sum >> 32) + by->safe < 2 * by->safe, 1);
}

/* Two multiplications take fewer steps than a 32-bit processor's shifts. */
static inline int32_t shifted(uint64_t sum, const struct narrowing *by)
{
    return (int32_t)((uint32_t)((uint64_t)(uint32_t)sum * by->scale >> 32) + (uint32_t)(sum >> 32) * by->scale);
}

/* The sum includes the half that rounds it. */
static inline int32_t narrow(uint64_t sum, struct narrowing *by)
{
    return is_safe(sum, by) ? shifted(sum, by) : narrow_near_limit(sum, by);
}

/* output[c] = the sum of weights[i] x[i stride + c], narrowed, for four columns and at least one weight. */
APART static void weigh(const int32_t *weights, const int32_t *end, const int32_t *x, int32_t stride, int32_t *output,
                        struct narrowing *by)
{
    uint64_t a = by->half, b = a, c = a, d = a;
    for (;; x += stride) {
        int32_t weight = *weights++;
        a += times(weight, x[0]);
        b += times(weight, x[1]);
        c += times(weight, x[2]);
        d += times(weight, x[3]);
        if (weights == end) {
            break;
        }
    }

    if (is_safe(a, by) && is_safe(b, by) && is_safe(c, by) && is_safe(d, by)) {
        const int32_t results[] = {shifted(a, by), shifted(b, by), shifted(c, by), shifted(d, by)};
        for (int32_t lane = 0; lane < LANES; lane++) {
            output[lane] = results[lane];
        }

        return;
    }

    output[0] = narrow(a, by);
    output[1] = narrow(b, by);
    output[2] = narrow(c, by);
    output[3] = narrow(d, by);
}

/*
 * One row of a product whose inner size is 8, as nearly all are with 8 channels. The right matrix comes by columns.
 * False if a sum may be near the limit, and the row must then be done again with care.
 */
APART static bool weigh_eight(const int32_t *row, const int32_t *column, const int32_t *end, int32_t *output,
                              const struct narrowing *by)
{
    int32_t a = row[0], b = row[1], c = row[2], d = row[3], e = row[4], f = row[5], g = row[6], h = row[7];
    do {
        uint64_t sum = by->half + times(a, column[0]) + times(b, column[1]) + times(c, column[2]) + times(d, column[3])
                       + times(e, column[4]) + times(f, column[5]) + times(g, column[6]) + times(h, column[7]);
        if (!is_safe(sum, by)) {
            return false;
        }

        *output++ = shifted(sum, by);
    } while ((column += 8) != end);
    return true;
}

static void multiply_eight(const int32_t *left, const int32_t *right, int32_t *output, int32_t rows, int32_t width,
                           struct narrowing *by)
{
    for (int32_t first = 0, count; first < width; first += count) {
        int32_t columns[8 * CHUNK_COLUMNS];
        count = width - first < CHUNK_COLUMNS ? width - first : CHUNK_COLUMNS;
        for (int32_t c = 0; c < count; c++) {
#pragma GCC unroll 8
            for (int32_t i = 0; i < 8; i++) {
                columns[8 * c + i] = right[i * width + first + c];
            }
        }

        for (int32_t r = 0; r < rows; r++) {
            const int32_t *row = left + 8 * r;
            if (!weigh_eight(row, columns, columns + 8 * count, output + r * width + first, by)) {
                for (int32_t c = first; c < first + count; c += LANES) {
                    weigh(row, row + 8, right + c, width, output + r * width + c, by);
                }
            }
        }
    }
}

int32_t ebci_fir(struct ebci_words input, int32_t first, int32_t step, struct ebci_words taps, struct ebci_words output,
                 int32_t rows, int32_t width, int32_t limit)
{
    int64_t last = first + ((int64_t)rows - 1) * step;
    if (!is_width(width) || !holds(output, rows, width) || limit < 0 || step < 0 || taps.count < 1 || first < taps.count - 1
        || last >= input.count / width) {
        return EBCI_REFUSED;
    }

    struct narrowing by;
    begin_narrowing(&by, COEFFICIENT_BITS, limit);
    for (int32_t r = 0; r < rows; r++) {
        for (int32_t c = 0; c < width; c += LANES) {
            const int32_t *newest = input.at + (first + r * step) * width + c;
            weigh(taps.at, taps.at + taps.count, newest, -width, output.at + r * width + c, &by);
        }
    }

    return by.held;
}

int32_t ebci_multiply(struct ebci_words left, struct ebci_words right, struct ebci_words output, int32_t rows, int32_t inner,
                      int32_t width, int32_t shift, int32_t limit)
{
    if (!is_width(width) || inner < 1 || !holds(left, rows, inner) || !holds(right, inner, width) || !holds(output, rows, width)
        || shift < 1 || shift > 32 || limit < 0) {
        return EBCI_REFUSED;
    }

    struct narrowing by;
    begin_narrowing(&by, shift, limit);
    if (inner == 8) {
        multiply_eight(left.at, right.at, output.at, rows, width, &by);
        return by.held;
    }

    for (int32_t r = 0; r < rows; r++) {
        for (int32_t c = 0; c < width; c += LANES) {
            weigh(left.at + r * inner, left.at + (r + 1) * inner, right.at + c, width, output.at + r * width + c, &by);
        }
    }

    return by.held;
}

/*
 * y[n] = g (x[n] - x[n-2]) - a1 y[n-1] - a2 y[n-2], from the third sample of both arrays on. It stops at a sum whose high word
 * does not show it to be within the limit, and returns that sample's place. Adding is cheaper than subtracting, so c holds
 * g, -g, -a1 and -a2.
 */
APART static int32_t *run_within_limit(const int32_t *c, const int32_t *x, int32_t *y, const int32_t *end)
{
    const uint32_t safe = SAMPLE_LIMIT >> (32 - COEFFICIENT_BITS);
    int32_t g = c[0], minus_g = c[1], minus_a1 = c[2], minus_a2 = c[3];
    for (; y != end; x++, y++) {
        uint64_t sum = UINT32_C(1) << (COEFFICIENT_BITS - 1);
        sum += times(g, x[2]);
        sum += times(minus_g, x[0]);
        sum += times(minus_a2, y[0]);
        sum += times(minus_a1, y[1]);
        if ((uint32_t)(sum >> 32) + safe >= 2 * safe) {
            break;
        }

        y[2] = (int32_t)(uint32_t)(sum >> COEFFICIENT_BITS);
    }

    return y;
}

static void run_section(const int32_t *c, const int32_t *x, int32_t *y, int32_t count, struct narrowing *by)
{
    bool negates = c[0] != INT32_MIN && c[1] != INT32_MIN && c[2] != INT32_MIN;
    for (int32_t n = 0; n < count; n++) {
        if (negates) {
            const int32_t signed_terms[] = {c[0], -c[0], -c[1], -c[2]};
            n = (int32_t)(run_within_limit(signed_terms, x + n, y + n, y + count) - y);
        }

        if (n < count) {
            uint64_t past = times(c[0], x[n]) + times(c[1], y[n + 1]) + times(c[2], y[n]);
            y[n + 2] = narrow_near_limit(by->half + times(c[0], x[n + 2]) - past, by);
        }
    }
}

int32_t ebci_band_pass(struct ebci_words input, struct ebci_words sections, struct ebci_words state, struct ebci_words output,
                       int32_t rows, int32_t width)
{
    if (!is_width(width) || rows % 2 != 0 || !holds(input, rows, width) || !holds(output, rows / 2, width)
        || !holds(state, STATE_ROWS, width) || sections.count < 6) {
        return EBCI_REFUSED;
    }

    struct narrowing by;
    begin_narrowing(&by, COEFFICIENT_BITS, SAMPLE_LIMIT);
    for (int32_t done = 0, count; done < rows; done += count) {
        count = rows - done < CHUNK_ROWS ? rows - done : CHUNK_ROWS;
        for (int32_t c = 0; c < width; c++) {
            /* One column's x, y and z. */
            int32_t signals[3][2 + CHUNK_ROWS];
            for (int32_t s = 0; s < 3; s++) {
                signals[s][1] = state.at[2 * s * width + c];
                signals[s][0] = state.at[(2 * s + 1) * width + c];
            }

            for (int32_t r = 0; r < count; r += 2) {
                signals[0][r + 2] = input.at[(done + r) * width + c];
                signals[0][r + 3] = input.at[(done + r + 1) * width + c];
            }

            run_section(sections.at, signals[0], signals[1], count, &by);
            run_section(sections.at + 3, signals[1], signals[2], count, &by);
            for (int32_t r = 0; r < count / 2; r++) {
                output.at[(done / 2 + r) * width + c] = signals[2][2 * r + 3];
            }

            for (int32_t s = 0; s < 3; s++) {
                state.at[2 * s * width + c] = signals[s][count + 1];
                state.at[(2 * s + 1) * width + c] = signals[s][count];
            }
        }
    }

    return by.held;
}

static inline void store(int32_t *sums, int32_t index, uint64_t sum)
{
    sums[2 * index] = (int32_t)(uint32_t)sum;
    sums[2 * index + 1] = (int32_t)(uint32_t)(sum >> 32);
}

int32_t ebci_sum_squares(struct ebci_words input, struct ebci_words sums, int32_t rows, int32_t width)
{
    if (!is_width(width) || !holds(input, rows, width) || !holds(sums, 2, width)) {
        return EBCI_REFUSED;
    }

    for (int32_t c = 0; c < width; c += 2) {
        uint64_t a = 0, b = 0;
        for (int32_t r = 0; r < rows; r++) {
            const int32_t *x = input.at + r * width + c;
            a += times(x[0], x[0]);
            b += times(x[1], x[1]);
        }

        store(sums.at, c, a);
        store(sums.at, c + 1, b);
    }

    return 0;
}

/* The sums of the products of two columns with two others. */
APART static void sum_tile(const int32_t *x, const int32_t *y, int32_t rows, int32_t width, uint64_t tile[4])
{
    uint64_t a = 0, b = 0, c = 0, d = 0;
    for (; rows > 0; x += width, y += width) {
        a += times(x[0], y[0]);
        b += times(x[0], y[1]);
        c += times(x[1], y[0]);
        d += times(x[1], y[1]);

        /* A pointer may not step beyond its array. */
        if (--rows == 0) {
            break;
        }
    }

    tile[0] = a;
    tile[1] = b;
    tile[2] = c;
    tile[3] = d;
}

int32_t ebci_sum_products(struct ebci_words input, struct ebci_words sums, int32_t rows, int32_t width, int32_t order)
{
    if (!is_width(width) || !is_width(order) || order > width || !holds(input, rows, width) || order > sums.count / 2 / order) {
        return EBCI_REFUSED;
    }

    for (int32_t i = 0; i < order; i += 2) {
        for (int32_t j = 0; j <= i; j += 2) {
            uint64_t tile[4];
            sum_tile(input.at + (rows > 0 ? i : 0), input.at + (rows > 0 ? j : 0), rows, width, tile);
#pragma GCC unroll 4
            for (int32_t k = 0; k < 4; k++) {
                store(sums.at, (i + k / 2) * order + j + k % 2, tile[k]);
                store(sums.at, (j + k % 2) * order + i + k / 2, tile[k]);
            }
        }
    }

    return 0;
}

static inline uint64_t load(const int32_t *sums, int32_t index)
{
    return (uint64_t)(uint32_t)sums[2 * index + 1] << 32 | (uint32_t)sums[2 * index];
}

/* The root, rounded down, and at least 1. Newton's first step lands at or above it, and the others fall toward it. */
static int64_t square_root(int64_t value, uint64_t guess)
{
    if (value < 4) {
        return 1;
    }

    int64_t root = guess < 2 || guess >> 32 != 0 ? 2 : (int64_t)guess;
    root = (root + value / root) >> 1;
    for (int64_t next; (next = (root + value / root) >> 1) < root;) {
        root = next;
    }

    return root;
}

int32_t ebci_correlate(struct ebci_words sums, int64_t used, struct ebci_words roots, struct ebci_words correlation)
{
    int32_t width = roots.count / 2;
    if (width > 64 || !holds(sums, 2 * width, width) || !holds(correlation, width, width)) {
        return EBCI_REFUSED;
    }

    for (int32_t i = 0; i < width; i++) {
        int64_t root = square_root((int64_t)load(sums.at, i * width + i), load(roots.at, i));
        int64_t others = (used >> i) & 1 ? used : 0;
        store(roots.at, i, (uint64_t)root);
        for (int32_t j = 0; j <= i; j++, others >>= 1) {
            int32_t r = i == j ? INT32_C(1) << 26 : 0;
            if (others & 1) {
                int64_t halfway = (int64_t)(load(sums.at, i * width + j) << 12) / root;
                r = (int32_t)((int64_t)((uint64_t)halfway << 14) / (int64_t)load(roots.at, j));
            }

            correlation.at[i * width + j] = correlation.at[j * width + i] = r;
        }
    }

    return 0;
}

int32_t ebci_accumulate(struct ebci_words sums, int32_t weight, struct ebci_words totals, int32_t rows, int32_t width)
{
    if (!is_width(width) || rows < 0 || rows > width || rows > sums.count / 2 / width || rows > totals.count / 2 / width) {
        return EBCI_REFUSED;
    }

    for (int32_t i = 0; i < rows; i++) {
        for (int32_t at = i * width; at <= i * width + i; at++) {
            int64_t weighted = (int64_t)(load(sums.at, at) * (uint64_t)weight + (1 << 11)) >> 12;
            store(totals.at, at, load(totals.at, at) + (uint64_t)weighted);
        }
    }

    return 0;
}

/* Fixed.Ln, from Q24 to Q16. */
static int32_t logarithm(int64_t value)
{
    /* ln(1 + i/32), Q16. */
    static const uint16_t table[] = {
        0,     2017,  3973,  5873,  7719,  9515,  11262, 12965, 14624, 16242, 17821, 19364, 20870, 22343, 23783, 25193, 26573,
        27924, 29248, 30546, 31818, 33067, 34292, 35494, 36675, 37835, 38975, 40095, 41196, 42280, 43345, 44394, 45426,
    };
    uint64_t positive = value < 1 ? 1 : (uint64_t)value;
    int32_t zeros = __builtin_clzll(positive), mantissa = (int32_t)(positive << zeros >> 42);
    int32_t index = (mantissa >> 16) - 32, low = table[index];
    return (63 - 24 - zeros) * table[32] + low + ((table[index + 1] - low) * (mantissa & 0xFFFF) >> 16);
}

int32_t ebci_log_means(struct ebci_words sums, int32_t first, struct ebci_words earlier, struct ebci_words output, int32_t width)
{
    int32_t rows = earlier.count / 2;
    if (!is_width(width) || first < 0 || first > sums.count / 2 - rows || !holds(output, rows, width)) {
        return EBCI_REFUSED;
    }

    for (int32_t r = 0; r < rows; r++) {
        output.at[r * width] = logarithm((int64_t)(load(sums.at, first + r) + load(earlier.at, r)) >> 1);
    }

    return 0;
}
