/* Makes the calls of a trace, as CallTrace.cs writes it, and compares every result with the one that the trace expects. */
#ifndef REPLAY_H
#define REPLAY_H

#include "ebci_ring.h"

/* Returns 0 if all agree, or else the number of the first call that differs, from 1. */
int32_t replay(const int32_t *trace, int32_t *calls);

/* The platform's part. An array is lent to the library for one call, and the call comes between `enter` and `leave`. */
int32_t *lend(int32_t count);
void take_back(int32_t *words);
void enter(void);
void leave(int32_t function);

#endif
