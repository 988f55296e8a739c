/* The ring on its own. Conversion n carries n in its channels, so a frame that is torn, repeated or misplaced shows. */
#define _POSIX_C_SOURCE 200809L
#include "ebci_ring.h"

#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>

#define PERIOD 4000u
#define HOP 64
#define RACED_FRAMES 200000u
#define CHECK(condition) ((condition) ? (void)0 : fail(#condition, __LINE__))

static struct ebci_ring ring;
static int32_t counts[HOP * 8], flags[EBCI_FLAG_WORDS];
static uint32_t delivered, gaps, restarts, wrong_rates;

static void fail(const char *condition, int line)
{
    printf("ring_test.c:%d: failed: %s\n", line, condition);
    exit(1);
}

static int32_t take(int32_t frames)
{
    return ebci_ring_take(&ring, (struct ebci_words){counts, HOP * 8}, (struct ebci_words){flags, EBCI_FLAG_WORDS}, frames);
}

static void start(void)
{
    CHECK(ebci_ring_start(&ring, 250, 8, 1, 12, 0xFF) == 0);
    delivered = gaps = restarts = wrong_rates = 0;
}

static int32_t count_of(uint32_t n, int32_t channel)
{
    return (int32_t)((n * 7919 + (uint32_t)channel * 104729) % 16000000) - 8000000;
}

static void put_words(const int32_t words[9], uint32_t now)
{
    uint8_t bytes[EBCI_FRAME_BYTES];
    for (int32_t i = 0; i < EBCI_FRAME_BYTES; i++) {
        bytes[i] = (uint8_t)((uint32_t)words[i / 3] >> (16 - 8 * (i % 3)));
    }

    ebci_ring_put(&ring, bytes, now);
}

static void put(uint32_t n, uint32_t now)
{
    int32_t words[9] = {0xC00000};
    for (int32_t c = 0; c < 8; c++) {
        words[1 + c] = count_of(n, c);
    }

    put_words(words, now);
}

/* Takes what it can, and checks that each frame that is not a gap is the conversion of its place. */
static void drain(int32_t frames)
{
    for (int32_t taken; (taken = take(frames)) != 0; delivered += (uint32_t)taken) {
        CHECK(taken > 0 && taken <= frames && flags[EBCI_RAILED] == 0 && flags[EBCI_LEAD_OFF] == 0);
        gaps += flags[EBCI_MARKS] & EBCI_GAP ? (uint32_t)taken : 0;
        restarts += flags[EBCI_MARKS] & EBCI_RESTART ? (uint32_t)taken : 0;
        wrong_rates += flags[EBCI_MARKS] & EBCI_WRONG_RATE ? (uint32_t)taken : 0;
        for (int32_t i = 0; i < 8 * taken && !(flags[EBCI_MARKS] & EBCI_GAP); i++) {
            CHECK(counts[i] == count_of(delivered + (uint32_t)i / 8, i % 8));
        }
    }
}

static void put_range(uint32_t from, uint32_t to)
{
    for (uint32_t n = from; n < to; n++) {
        put(n, n * PERIOD);
    }
}

static void frames_wait_until_enough_have_come(void)
{
    start();
    put_range(0, HOP - 1);
    CHECK(take(HOP) == 0);
    put_range(HOP - 1, HOP);
    CHECK(take(HOP) == 1 && flags[EBCI_MARKS] == EBCI_RESTART);
    CHECK(take(HOP - 1) == HOP - 1 && flags[EBCI_MARKS] == 0 && take(1) == 0);
}

static void a_stall_loses_nothing_until_the_ring_fills_and_then_is_one_exact_gap(void)
{
    for (uint32_t stall = EBCI_RING_FRAMES - 2; stall < 4 * EBCI_RING_FRAMES; stall += stall > EBCI_RING_FRAMES ? 97 : 1) {
        start();
        put_range(0, 10);
        drain(1);
        put_range(10, 10 + stall);
        drain(HOP);
        put_range(10 + stall, 20 + stall);
        drain(1);
        CHECK(delivered == 20 + stall && gaps == (stall < EBCI_RING_FRAMES ? 0 : stall) && restarts == 1);
    }
}

static void missed_interrupts_are_counted_and_a_long_silence_restarts(void)
{
    start();
    put_range(0, 10);
    put_range(15, 20);

    /* So late that the next edge follows at once. */
    put(20, 21 * PERIOD - 100);
    put_range(21, 30);

    /* Noise on DRDY. */
    put(999, 29 * PERIOD + 500);
    put_range(30, 40);
    drain(1);
    CHECK(delivered == 40 && gaps == 5 + 1 + 1);

    put_range(3000, 3010);
    CHECK(take(1) == 1 && flags[EBCI_MARKS] == EBCI_RESTART && counts[0] == count_of(3001, 0));
}

/* Interrupts come up to 0.6 periods late, and the time and every counter wrap on the way. */
static void run_with_period(uint32_t period, bool right)
{
    start();
    ring.number = ring.next = ring.end = ring.stored = ring.taken = UINT32_MAX - 999;
    for (uint32_t n = 0, random = 1; n < 5000; n++) {
        random = random * 1664525 + 1013904223;
        put(n, UINT32_MAX - 3000000 + n * period + (n % 3 == 1 ? (random >> 8) % (PERIOD * 6 / 10) : 0));
        while (!right && take(1) == 1) {
            wrong_rates += (flags[EBCI_MARKS] & EBCI_WRONG_RATE) != 0;
        }

        drain(1);
    }
}

static void a_clock_within_its_tolerance_loses_nothing_and_a_wrong_one_is_flagged(void)
{
    for (uint32_t period = 3900; period <= 4100; period += 100) {
        run_with_period(period, true);
        CHECK(delivered == 5000 && gaps == 0 && wrong_rates == 0);
    }

    const uint32_t wrong[] = {2000, 3750, 4250, 8000};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++) {
        run_with_period(wrong[i], false);
        CHECK(wrong_rates > 1000);
    }
}

static void a_run_ends_where_its_flags_change(void)
{
    const int32_t plain[9] = {0xC00000, -1, 0x7EFFFF, -0x7F0000}, railed[9] = {0xC82000, 0x7FFFFF, -0x800000};
    const int32_t noise[9] = {0xFFFFFF};
    const int32_t *frames[] = {plain, plain, plain, railed, railed, noise, plain};
    CHECK(ebci_ring_start(&ring, 250, 4, 24, 12, 0x0F) == 0);
    for (uint32_t n = 0; n < 7; n++) {
        put_words(frames[n], n * PERIOD);
    }

    CHECK(take(7) == 1);
    CHECK(take(6) == 2 && flags[EBCI_RAILED] == 0 && counts[4] == -24 && counts[6] == -0x7F0000 * 24);
    CHECK(take(4) == 2 && flags[EBCI_RAILED] == 3 && flags[EBCI_LEAD_OFF] == 2 && counts[1] == -0x800000 * 24);
    CHECK(take(2) == 1 && flags[EBCI_MARKS] == (EBCI_GAP | EBCI_BAD_STATUS) && flags[EBCI_LEAD_OFF] == 0);
    CHECK(take(1) == 1 && flags[EBCI_MARKS] == 0);
}

static void wrong_arguments_are_refused(void)
{
    start();
    CHECK(take(0) == EBCI_REFUSED && take(HOP + 1) == EBCI_REFUSED);
    CHECK(ebci_ring_take(&ring, (struct ebci_words){counts, 8}, (struct ebci_words){flags, 2}, 1) == EBCI_REFUSED);
    CHECK(ebci_ring_start(&ring, 0, 8, 1, 12, 0) == EBCI_REFUSED && ebci_ring_start(&ring, 250, 9, 1, 12, 0) == EBCI_REFUSED);
    CHECK(ebci_ring_start(&ring, 250, 8, 25, 12, 0) == EBCI_REFUSED && ebci_ring_start(&ring, 250, 8, 1, 32, 0) == EBCI_REFUSED);
}

/* These two pace the threads. They are relaxed, so that only the ring's own counters order anything. */
#define PEEK(counter) __atomic_load_n(&(counter), __ATOMIC_RELAXED)
#define POST(counter, value) __atomic_store_n(&(counter), (value), __ATOMIC_RELAXED)

static uint32_t produced, allowed;

static void *produce(void *unused)
{
    for (uint32_t n = 0; n < RACED_FRAMES; n++) {
        while (n >= PEEK(allowed)) {
            sched_yield();
        }

        put(n, n * PERIOD);
        POST(produced, n + 1);
    }

    return unused;
}

/* The producer mostly gets 200 frames at a time. Every 16th time it gets 400, and the consumer stalls for 250 to 265 of them. */
static void it_holds_under_a_racing_producer(void)
{
    pthread_t producer;
    start();
    CHECK(pthread_create(&producer, NULL, produce, NULL) == 0);
    for (uint32_t pass = 0, from; (from = PEEK(produced)) < RACED_FRAMES; pass++) {
        bool stalls = pass % 16 == 1 && from + 1000 < RACED_FRAMES;
        uint32_t to = from + (stalls ? 400 : 200);
        POST(allowed, to);
        for (uint32_t seen = from; seen < to && seen < RACED_FRAMES; sched_yield()) {
            seen = PEEK(produced);
            if (!stalls || seen >= from + 250 + pass / 16 % 16) {
                drain(1 + (int32_t)(pass % 50));
            }
        }
    }

    CHECK(pthread_join(producer, NULL) == 0);
    drain(1);
    printf("raced %u frames, of which %u became gaps\n", (unsigned)delivered, (unsigned)gaps);
    CHECK(delivered == RACED_FRAMES && restarts == 1 && gaps > 0 && gaps < RACED_FRAMES / 3);
}

int main(void)
{
    frames_wait_until_enough_have_come();
    a_stall_loses_nothing_until_the_ring_fills_and_then_is_one_exact_gap();
    missed_interrupts_are_counted_and_a_long_silence_restarts();
    a_clock_within_its_tolerance_loses_nothing_and_a_wrong_one_is_flagged();
    a_run_ends_where_its_flags_change();
    wrong_arguments_are_refused();
    it_holds_under_a_racing_producer();
    return 0;
}
