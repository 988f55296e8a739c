#include "ebci_ring.h"

#define WINDOW_READS 256u
#define MOST_MISSES (WINDOW_READS / 8)
#define LONGEST_GAP_MICROSECONDS UINT32_C(10000000)

/* C99 has no atomics, so these are the compiler's. */
#define ACQUIRE(counter) __atomic_load_n(&(counter), __ATOMIC_ACQUIRE)
#define RELEASE(counter, value) __atomic_store_n(&(counter), (value), __ATOMIC_RELEASE)

int32_t ebci_ring_start(struct ebci_ring *ring, int32_t rate, int32_t channels, int32_t scale, int32_t lead_off_shift,
                        int32_t watched)
{
    if (rate < 1 || rate > 16000 || channels < 1 || channels > 8 || scale < 1 || scale > 24 || lead_off_shift < 0
        || lead_off_shift > 16) {
        return EBCI_REFUSED;
    }

    ring->period = UINT32_C(1000000) / (uint32_t)rate;
    ring->channels = channels;
    ring->scale = scale;
    ring->lead_off_shift = lead_off_shift;
    ring->watched = watched;
    ring->number = ring->stored = ring->taken = ring->next = ring->end = 0;
    ring->window_reads = ring->window_misses = ring->window_intervals = ring->window_time = 0;
    ring->begun = ring->wrong_rate = false;
    ring->missed = ring->restarts = true;
    return 0;
}

/* The rate is wrong if reads are 4% too close or too far apart. Intervals that touch a miss are left out. */
EBCI_IN_INTERRUPT static void watch_rate(struct ebci_ring *ring, uint32_t now, bool missed)
{
    if (!missed && !ring->missed) {
        ring->window_intervals++;
        ring->window_time += now - ring->read_at;
    }

    ring->read_at = now;
    ring->window_misses += missed;
    if (++ring->window_reads == WINDOW_READS) {
        uint32_t nominal = ring->window_intervals * ring->period, tolerance = nominal / 25;
        ring->wrong_rate = ring->window_time - (nominal - tolerance) > 2 * tolerance || ring->window_misses > MOST_MISSES;
        ring->window_reads = ring->window_misses = ring->window_intervals = ring->window_time = 0;
    }
}

/* A read is never earlier than its edge. So the edge creeps later than any right clock would put it, and reads pull it back. */
EBCI_IN_INTERRUPT static uint32_t periods_since_last(struct ebci_ring *ring, uint32_t now)
{
    uint32_t elapsed = ring->begun ? now - ring->edge : 0, periods = (elapsed + ring->period / 8) / ring->period;
    uint32_t stride = periods * ring->period + ring->period / 32;
    if (periods > 0 || ring->missed) {
        ring->edge = periods > 0 && stride < elapsed ? ring->edge + stride : now;
    }

    ring->begun = true;
    return periods;
}

EBCI_IN_INTERRUPT void ebci_ring_put(struct ebci_ring *ring, const uint8_t *restrict bytes, uint32_t now)
{
    /*
     * A read that ends a miss may have run into the next conversion, so it is kept only to say that the rate is wrong.
     * A second read within a period is noise on DRDY, unless the first was dropped.
     */
    uint32_t periods = periods_since_last(ring, now), stored = ring->stored;
    bool missed = periods > 1, usable = missed ? ring->wrong_rate : periods == 1 || ring->missed;
    watch_rate(ring, now, missed);
    ring->missed = missed && !usable;
    ring->number += periods;
    if (!usable || stored - ACQUIRE(ring->taken) == EBCI_RING_FRAMES) {
        return;
    }

    struct ebci_slot *slot = &ring->slots[stored % EBCI_RING_FRAMES];
    slot->number = ring->number;
    slot->marks = (uint8_t)((ring->wrong_rate ? EBCI_WRONG_RATE : 0) | (bytes[0] >> 4 == 0xC ? 0 : EBCI_GAP | EBCI_BAD_STATUS));
#pragma GCC unroll 27
    for (int32_t i = 0; i < EBCI_FRAME_BYTES; i++) {
        slot->bytes[i] = bytes[i];
    }

    RELEASE(ring->stored, stored + 1);
}

static inline int32_t big_endian_24(const uint8_t *bytes)
{
    return (int8_t)bytes[0] * 65536 + bytes[1] * 256 + bytes[2];
}

/* Returns the frame's flags, a byte each. A channel is railed in the last 0.8% of its range, as in SampleDecoder.cs. */
static uint32_t decode(const struct ebci_ring *ring, const struct ebci_slot *slot, int32_t *counts)
{
    if (slot->marks & EBCI_GAP) {
        return slot->marks;
    }

    uint32_t railed = 0, status = (uint32_t)big_endian_24(slot->bytes);
    for (int32_t c = 0, channels = ring->channels, scale = ring->scale; c < channels; c++) {
        const uint8_t *code = slot->bytes + 3 + 3 * c;
        counts[c] = big_endian_24(code) * scale;
        if (code[0] == 0x7F || code[0] == 0x80) {
            railed |= UINT32_C(1) << c;
        }
    }

    uint32_t lead_off = (status >> ring->lead_off_shift) & (uint32_t)ring->watched & 0xFF;
    return slot->marks | railed << (8 * EBCI_RAILED) | lead_off << (8 * EBCI_LEAD_OFF);
}

/* Takes stored frames for as long as they follow each other and share their flags. */
static uint32_t take_run(struct ebci_ring *ring, uint32_t stored, int32_t *row, int32_t width, uint32_t most, uint32_t *flags)
{
    uint32_t count = 0, taken = ring->taken;
    for (; count < most && taken + count != stored; count++, row += width) {
        const struct ebci_slot *slot = &ring->slots[(taken + count) % EBCI_RING_FRAMES];
        uint32_t own = decode(ring, slot, row);
        if (count > 0 && (own != *flags || slot->number != ring->next + count)) {
            break;
        }

        *flags = own;
    }

    RELEASE(ring->taken, taken + count);
    return count;
}

int32_t ebci_ring_take(struct ebci_ring *ring, struct ebci_words counts, struct ebci_words flags, int32_t frames)
{
    int32_t width = ring->channels > 4 ? 8 : 4;
    if (frames < 1 || frames > counts.count / width || flags.count < EBCI_FLAG_WORDS) {
        return EBCI_REFUSED;
    }

    uint32_t stored = ACQUIRE(ring->stored);
    if (stored != ring->taken) {
        ring->end = ring->slots[(stored - 1) % EBCI_RING_FRAMES].number + 1;
    }

    if (stored - ring->taken == EBCI_RING_FRAMES) {
        RELEASE(ring->taken, stored);
    }

    if (ring->end - ring->next < (uint32_t)frames) {
        return 0;
    }

    bool empty = stored == ring->taken;
    uint32_t lost = (empty ? ring->end : ring->slots[ring->taken % EBCI_RING_FRAMES].number) - ring->next;
    if (!empty && lost > LONGEST_GAP_MICROSECONDS / ring->period) {
        ring->next += lost;
        ring->restarts = true;
        lost = 0;
    }

    uint32_t most = ring->restarts ? 1 : (uint32_t)frames, shared = EBCI_GAP;
    uint32_t count = lost == 0 ? take_run(ring, stored, counts.at, width, most, &shared) : lost < most ? lost : most;
    shared |= ring->restarts ? EBCI_RESTART : 0;
    for (int32_t word = 0; word < EBCI_FLAG_WORDS; word++) {
        flags.at[word] = (int32_t)(shared >> (8 * word) & 0xFF);
    }

    ring->restarts = false;
    ring->next += count;
    return (int32_t)count;
}
