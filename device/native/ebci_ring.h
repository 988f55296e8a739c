/*
 * The frames of one ADS1299, from the DRDY interrupt to the managed loop. One producer and one consumer share it with no lock.
 * Each conversion gets a number from the time of its interrupt, so whatever is lost comes out as exactly that many gap frames.
 */
#ifndef EBCI_RING_H
#define EBCI_RING_H

#include "ebci_kernels.h"

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A power of two: a second at 250 Hz. */
#define EBCI_RING_FRAMES 256u

/* A status word and eight channels. */
#define EBCI_FRAME_BYTES 27

/* Where the interrupt's code lives. An ESP32 cannot run code from flash while it writes to flash. */
#ifdef __XTENSA__
#define EBCI_IN_INTERRUPT __attribute__((section(".iram1.ebci")))
#else
#define EBCI_IN_INTERRUPT
#endif

/* The words that describe a run of frames. Bit c of the middle two is channel c. */
enum ebci_flag { EBCI_MARKS, EBCI_RAILED, EBCI_LEAD_OFF, EBCI_FLAG_WORDS };

/* The first three are those of FrameMarks.cs. A frame with a wrong status word is a gap too. */
enum ebci_mark { EBCI_GAP = 1, EBCI_RESTART = 2, EBCI_WRONG_RATE = 4, EBCI_BAD_STATUS = 8 };

struct ebci_slot {
    uint32_t number;
    uint8_t marks;
    uint8_t bytes[EBCI_FRAME_BYTES];
};

/* Times are in microseconds. They and all the counters wrap. */
struct ebci_ring {
    /* Fixed while the interrupt is on. */
    uint32_t period;
    int32_t channels, scale, lead_off_shift, watched;

    /* The interrupt's own: the latest conversion, when its DRDY fell, and when it was read. */
    uint32_t number, edge, read_at;
    uint32_t window_reads, window_misses, window_intervals, window_time;
    bool begun, missed, wrong_rate;

    /* Slots filled and slots emptied. Each side writes one and reads the other. */
    uint32_t stored, taken;

    /* The loop's own: the conversion that it gets next, and the one after the newest that it has seen. */
    uint32_t next, end;
    bool restarts;

    struct ebci_slot slots[EBCI_RING_FRAMES];
};

/*
 * Empties the ring, while the interrupt is off. Returns 0 or EBCI_REFUSED.
 * scale is 24 over the gain, and a frame's lead-off bits are (status >> lead_off_shift) & watched.
 */
int32_t ebci_ring_start(struct ebci_ring *ring, int32_t rate, int32_t channels, int32_t scale, int32_t lead_off_shift,
                        int32_t watched);

/* For the interrupt: takes a read that began at `now`. It copies EBCI_FRAME_BYTES bytes, however many channels there are. */
void ebci_ring_put(struct ebci_ring *ring, const uint8_t *bytes, uint32_t now);

/*
 * For the loop: if at least `frames` wait, decodes up to that many that share their flags. Returns how many, or EBCI_REFUSED.
 * They are rows of counts at the scale of gain 24, four or eight words apart. The rows of a gap mean nothing.
 * A ring that has filled up is stale, and all of it becomes part of the gap, so that no output follows old signal.
 */
int32_t ebci_ring_take(struct ebci_ring *ring, struct ebci_words counts, struct ebci_words flags, int32_t frames);

#ifdef __cplusplus
}
#endif

#endif
