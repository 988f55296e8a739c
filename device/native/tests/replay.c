#include "replay.h"

#define NUMBERS 5
#define ARRAYS 4

enum { END, FIR, BAND_PASS, MULTIPLY, SQUARES, PRODUCTS, CORRELATE, ACCUMULATE, LOG_MEANS, RING_START, RING_PUT, RING_TAKE };

static struct ebci_ring ring;

static int32_t call(int32_t function, const int32_t *n, const struct ebci_words *a)
{
    switch (function) {
    case FIR:
        return ebci_fir(a[0], n[0], n[1], a[1], a[2], n[2], n[3], n[4]);
    case BAND_PASS:
        return ebci_band_pass(a[0], a[1], a[2], a[3], n[0], n[1]);
    case MULTIPLY:
        return ebci_multiply(a[0], a[1], a[2], n[0], n[1], n[2], n[3], n[4]);
    case SQUARES:
        return ebci_sum_squares(a[0], a[1], n[0], n[1]);
    case PRODUCTS:
        return ebci_sum_products(a[0], a[1], n[0], n[1], n[2]);
    case CORRELATE:
        return ebci_correlate(a[0], (int64_t)((uint64_t)(uint32_t)n[1] << 32 | (uint32_t)n[0]), a[1], a[2]);
    case ACCUMULATE:
        return ebci_accumulate(a[0], n[0], a[1], n[1], n[2]);
    case LOG_MEANS:
        return ebci_log_means(a[0], n[0], a[1], a[2], n[1]);
    case RING_START:
        return ebci_ring_start(&ring, n[0], n[1], n[2], n[3], n[4]);
    case RING_PUT:
        ebci_ring_put(&ring, (const uint8_t *)a[0].at, (uint32_t)n[0]);
        return 0;
    default:
        return ebci_ring_take(&ring, a[0], a[1], n[0]);
    }
}

/*
 * A trace is the length of a pool of words, the pool, and the calls. A call is its function, its numbers and its result, and then
 * each array's length and its places in the pool before and after.
 */
int32_t replay(const int32_t *trace, int32_t *calls)
{
    const int32_t *pool = trace + 1;
    trace = pool + trace[0];
    for (*calls = 0; *trace != END;) {
        const int32_t *head = trace, *expected[ARRAYS];
        struct ebci_words arrays[ARRAYS];
        trace += 1 + NUMBERS + 1;
        for (int32_t i = 0; i < ARRAYS; i++, trace += 3) {
            arrays[i].at = lend(trace[0]);
            arrays[i].count = trace[0];
            expected[i] = pool + trace[2];
            for (int32_t k = 0; k < trace[0]; k++) {
                arrays[i].at[k] = pool[trace[1] + k];
            }
        }

        enter();
        int32_t result = call(head[0], head + 1, arrays);
        leave(head[0]);
        bool same = result == head[1 + NUMBERS];
        for (int32_t i = 0; i < ARRAYS; i++) {
            for (int32_t k = 0; k < arrays[i].count; k++) {
                same &= arrays[i].at[k] == expected[i][k];
            }

            take_back(arrays[i].at);
        }

        ++*calls;
        if (!same) {
            return *calls;
        }
    }

    return 0;
}
