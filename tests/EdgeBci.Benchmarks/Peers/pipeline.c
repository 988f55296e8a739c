/* The least that a fixed CSP pipeline does with a frame, in plain C: two q31 biquads a channel, six spatial filters and
   their power. It has no health checks, adaptation or commands. CPipeline.cs builds and calls it. */
#include <stdint.h>
#include <string.h>

enum { CHANNELS = 8, SECTIONS = 2, FILTERS = 6 };

typedef struct { int32_t b0, b1, b2, a1, a2; } Section; /* Q30; the feedback terms are added */
typedef struct { int32_t x1, x2, y1, y2; } History;

static Section sections[SECTIONS];
static History histories[CHANNELS][SECTIONS];
static int32_t filters[FILTERS][CHANNELS]; /* Q31 */
static int64_t power[FILTERS];

void pipeline_load(const int32_t *coefficients, const int32_t *weights)
{
    memcpy(sections, coefficients, sizeof sections);
    memcpy(filters, weights, sizeof filters);
    memset(histories, 0, sizeof histories);
}

/* Direct form I. */
static int32_t biquad(const Section *s, History *h, int32_t x)
{
    int64_t sum = (int64_t)s->b0 * x + (int64_t)s->b1 * h->x1 + (int64_t)s->b2 * h->x2
        + (int64_t)s->a1 * h->y1 + (int64_t)s->a2 * h->y2;
    int32_t y = (int32_t)(sum >> 30);
    *h = (History){ x, h->x1, y, h->y1 };
    return y;
}

/* Not inlined, so that the compiler cannot work on several frames at once. */
__attribute__((noinline)) static void push(const int32_t *counts)
{
    int32_t band[CHANNELS];
    for (int c = 0; c < CHANNELS; c++) {
        band[c] = counts[c];
        for (int s = 0; s < SECTIONS; s++)
            band[c] = biquad(&sections[s], &histories[c][s], band[c]);
    }

    for (int f = 0; f < FILTERS; f++) {
        int64_t sum = 0;
        for (int c = 0; c < CHANNELS; c++)
            sum += (int64_t)filters[f][c] * band[c];
        power[f] += (sum >> 31) * (sum >> 31);
    }
}

/* Returns the filters' total power over the frames. */
int64_t pipeline_run(const int32_t *counts, int32_t frames)
{
    int64_t total = 0;
    memset(power, 0, sizeof power);
    for (int32_t n = 0; n < frames; n++)
        push(counts + n * CHANNELS);
    for (int f = 0; f < FILTERS; f++)
        total += power[f];
    return total;
}
