/* The least that a fixed CSP pipeline does with a frame, in plain C. For each of the model's bands: two q31 biquads a channel,
   the band's spatial filters and their power. It has no mains filter, health checks, adaptation or commands.
   CPipeline.cs builds and calls it. */
#include <stdint.h>
#include <string.h>

enum { CHANNELS = 8, SECTIONS = 2, MOST_BANDS = 9, MOST_FILTERS = 32 };

typedef struct { int32_t b0, b1, b2, a1, a2; } Section; /* Q30; the feedback terms are added */
typedef struct { int32_t x1, x2, y1, y2; } History;

typedef struct {
    Section sections[SECTIONS];
    History histories[CHANNELS][SECTIONS];
    int32_t filter_count;
    int32_t filters[MOST_FILTERS][CHANNELS]; /* Q31 */
    int64_t power[MOST_FILTERS];
} Band;

static Band bands[MOST_BANDS];
static int32_t band_count;

/* Sets one band, and makes it the last. */
void pipeline_load(int32_t index, const int32_t *coefficients, const int32_t *weights, int32_t filter_count)
{
    Band *band = &bands[index];
    memset(band, 0, sizeof *band);
    memcpy(band->sections, coefficients, sizeof band->sections);
    memcpy(band->filters, weights, filter_count * sizeof band->filters[0]);
    band->filter_count = filter_count;
    band_count = index + 1;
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
    for (Band *band = bands; band < bands + band_count; band++) {
        int32_t passed[CHANNELS];
        for (int c = 0; c < CHANNELS; c++) {
            passed[c] = counts[c];
            for (int s = 0; s < SECTIONS; s++)
                passed[c] = biquad(&band->sections[s], &band->histories[c][s], passed[c]);
        }

        for (int f = 0; f < band->filter_count; f++) {
            int64_t sum = 0;
            for (int c = 0; c < CHANNELS; c++)
                sum += (int64_t)band->filters[f][c] * passed[c];
            band->power[f] += (sum >> 31) * (sum >> 31);
        }
    }
}

/* Returns the filters' total power over the frames. */
int64_t pipeline_run(const int32_t *counts, int32_t frames)
{
    int64_t total = 0;
    for (int32_t n = 0; n < frames; n++)
        push(counts + n * CHANNELS);
    for (Band *band = bands; band < bands + band_count; band++) {
        for (int f = 0; f < band->filter_count; f++)
            total += band->power[f];
        memset(band->power, 0, sizeof band->power);
    }
    return total;
}
