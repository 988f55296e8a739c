/*
 * Sums are unsigned, so that they wrap as C#'s do. Conversion to a signed type is taken to keep the bits, which C99 leaves to
 * the compiler and GCC and Clang promise.
 */
#include "ebci_kernels.h"

#include <stdbool.h>

#define LANES 4
#define COEFFICIENT_BITS 24
#define SAMPLE_LIMIT (INT32_C(1) << 25)
#define STATE_ROWS 6

/* The rows that pass through one band-pass section before the next. It is even. */
#define CHUNK_ROWS 32

/* A loop of its own keeps its sums in registers. */
#define HOT_LOOP __attribute__((noinline))

/* A sum that starts at `start` is within the limit if it ends at `span` or below, so one comparison tests both sides. */
struct narrowing {
    uint64_t start, span;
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
    uint64_t half = UINT32_C(1) << (shift - 1), least = 2 * half * (uint32_t)limit;
    by->start = least + half;
    by->span = 2 * (least + half) - 1;
    by->shift = shift;
    by->limit = limit;
    by->held = 0;
}

static inline int32_t narrow(uint64_t sum, struct narrowing *by)
{
    if (sum > by->span) {
        by->held++;
        return (int64_t)(sum - by->start + (UINT32_C(1) << (by->shift - 1))) < 0 ? -by->limit : by->limit;
    }

    uint32_t shifted = ((uint32_t)sum >> 1 >> (by->shift - 1)) | ((uint32_t)(sum >> 32) << (32 - by->shift));
    return (int32_t)(shifted - (uint32_t)by->limit);
}

/* output[c] = the sum of weights[i] x[i stride + c], narrowed, for four columns and at least one weight. */
HOT_LOOP static void weigh(const int32_t *weights, const int32_t *end, const int32_t *x, int32_t stride, int32_t *output,
                           struct narrowing *by)
{
    uint64_t a = by->start, b = a, c = a, d = a;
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

    int32_t first = narrow(a, by), second = narrow(b, by), third = narrow(c, by), fourth = narrow(d, by);
    output[0] = first;
    output[1] = second;
    output[2] = third;
    output[3] = fourth;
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
            weigh(taps.at, taps.at + taps.count, input.at + (first + r * step) * width + c, -width, output.at + r * width + c, &by);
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
    for (int32_t r = 0; r < rows; r++) {
        for (int32_t c = 0; c < width; c += LANES) {
            weigh(left.at + r * inner, left.at + (r + 1) * inner, right.at + c, width, output.at + r * width + c, &by);
        }
    }

    return by.held;
}

/* y[n] = g (x[n] - x[n-2]) - a1 y[n-1] - a2 y[n-2]. Both arrays start with two samples of the past. */
HOT_LOOP static int32_t run_section(const int32_t *coefficients, const int32_t *x, int32_t *y, int32_t count)
{
    int32_t g = coefficients[0], a1 = coefficients[1], a2 = coefficients[2], held = 0;
    for (const int32_t *end = x + count; x != end; x++, y++) {
        uint64_t past = times(g, x[0]) + times(a2, y[0]) + times(a1, y[1]);
        uint64_t sum = (UINT64_C(1) << (COEFFICIENT_BITS - 1)) + times(g, x[2]) - past;

        /* The high word alone shows that nearly every sum is within the limit. */
        const uint32_t high_limit = SAMPLE_LIMIT >> (32 - COEFFICIENT_BITS);
        if ((uint32_t)(sum >> 32) + high_limit < 2 * high_limit) {
            y[2] = (int32_t)(uint32_t)(sum >> COEFFICIENT_BITS);
        } else {
            held += sum >> COEFFICIENT_BITS != SAMPLE_LIMIT;
            y[2] = (int64_t)sum < 0 ? -SAMPLE_LIMIT : SAMPLE_LIMIT;
        }
    }

    return held;
}

int32_t ebci_band_pass(struct ebci_words input, struct ebci_words sections, struct ebci_words state, struct ebci_words output,
                       int32_t rows, int32_t width)
{
    if (!is_width(width) || rows % 2 != 0 || !holds(input, rows, width) || !holds(output, rows / 2, width)
        || !holds(state, STATE_ROWS, width) || sections.count < 6) {
        return EBCI_REFUSED;
    }

    int32_t held = 0;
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

            held += run_section(sections.at, signals[0], signals[1], count);
            held += run_section(sections.at + 3, signals[1], signals[2], count);
            for (int32_t r = 0; r < count / 2; r++) {
                output.at[(done / 2 + r) * width + c] = signals[2][2 * r + 3];
            }

            for (int32_t s = 0; s < 3; s++) {
                state.at[2 * s * width + c] = signals[s][count + 1];
                state.at[(2 * s + 1) * width + c] = signals[s][count];
            }
        }
    }

    return held;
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

/* The sums of the products of columns i and i + 1 with columns j and j + 1. */
HOT_LOOP static void sum_tile(const int32_t *row, const int32_t *end, int32_t width, int32_t i, int32_t j, uint64_t tile[4])
{
    uint64_t a = 0, b = 0, c = 0, d = 0;
    for (; row != end; row += width) {
        a += times(row[i], row[j]);
        b += times(row[i], row[j + 1]);
        c += times(row[i + 1], row[j]);
        d += times(row[i + 1], row[j + 1]);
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
            sum_tile(input.at, input.at + rows * width, width, i, j, tile);
            for (int32_t k = 0; k < 4; k++) {
                store(sums.at, (i + k / 2) * order + j + k % 2, tile[k]);
                store(sums.at, (j + k % 2) * order + i + k / 2, tile[k]);
            }
        }
    }

    return 0;
}
