/*
 * Replays a trace on QEMU's mps2-an386, a Cortex-M4, and measures the calls. With `-icount shift=8` an instruction takes 256 ns
 * of virtual time, so the board's 25 MHz timer counts instructions. Each call's count includes about 30 that pass its arguments.
 */
#include "replay.h"

#define TRACE ((int32_t *)0x21000000)
#define TIMER ((volatile uint32_t *)0x40000000)
#define PAINT UINT32_C(0xA5C3A5C3)
#define PAINTED_WORDS 512

enum { CONTROL, VALUE, RELOAD };
enum { SYS_WRITE0 = 0x04, SYS_EXIT = 0x18, APPLICATION_EXIT = 0x20026 };

/* By the numbers that functions have in a trace. */
static const char *const names[] = {"Yardstick", "Fir",        "BandPass", "Multiply",  "SumSquares", "SumProducts",
                                    "Correlate", "Accumulate", "LogMeans", "RingStart", "RingPut",    "RingTake"};

static int32_t room[1 << 16], lent;
static uint32_t entered, stack_bytes;
static uint64_t instructions[sizeof names / sizeof *names];
static volatile uint32_t *stack_top;

static void semihost(uint32_t operation, const void *argument)
{
    register uint32_t r0 __asm__("r0") = operation;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

static void print(const char *name, uint64_t value)
{
    char text[24], *at = text + sizeof text;
    *--at = 0;
    *--at = '\n';
    do {
        *--at = (char)('0' + value % 10);
    } while (value /= 10);
    *--at = ' ';
    semihost(SYS_WRITE0, name);
    semihost(SYS_WRITE0, at);
}

int32_t *lend(int32_t count)
{
    lent += count;
    return room + lent - count;
}

void take_back(int32_t *words)
{
    (void)words;
    lent = 0;
}

void enter(void)
{
    /* The call starts from this function's caller's stack pointer. */
    stack_top = __builtin_dwarf_cfa();
    for (int32_t i = 16; i <= PAINTED_WORDS; i++) {
        stack_top[-i] = PAINT;
    }

    entered = TIMER[VALUE];
}

void leave(int32_t function)
{
    uint32_t ticks = entered - TIMER[VALUE], words = PAINTED_WORDS;
    instructions[function] += (ticks * 5 + 16) / 32;
    while (words > 16 && stack_top[-(int32_t)words] == PAINT) {
        words--;
    }

    stack_bytes = 4 * words > stack_bytes ? 4 * words : stack_bytes;
}

static void stop(void)
{
    semihost(SYS_EXIT, (const void *)APPLICATION_EXIT);
}

static void run(void)
{
    TIMER[RELOAD] = TIMER[VALUE] = UINT32_MAX;
    TIMER[CONTROL] = 1;

    /* 100,000 passes of two instructions, by which the caller checks the count. */
    uint32_t passes = 100000;
    enter();
    __asm__ volatile("1: subs %0, #1\n bne 1b" : "+r"(passes) : : "cc");
    leave(0);

    int32_t calls;
    print("differs", (uint64_t)replay(TRACE, &calls));
    print("calls", (uint64_t)calls);
    for (uint32_t i = 0; i < sizeof names / sizeof *names; i++) {
        print(names[i], instructions[i]);
    }

    print("stack", stack_bytes);
    print("ring", sizeof(struct ebci_ring));
    stop();
}

/* After the stack pointer, which m4.ld gives: reset, NMI and hard fault. */
__attribute__((section(".vectors"), used)) static void (*const vectors[])(void) = {run, stop, stop};
