/* What the library needs of a board. It owns the ADS1299's lines, so that commands and the interrupt cannot collide. */
#ifndef EBCI_BOARD_H
#define EBCI_BOARD_H

#include "ebci_ring.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Claims the pins, for SPI mode 1 at no more than `hertz`. Returns 0 or EBCI_REFUSED. */
int32_t ebci_board_open(int32_t clock, int32_t in, int32_t out, int32_t chip_select, int32_t data_ready, int32_t hertz);

/* Exchanges bytes with chip select low throughout. The interrupt waits meanwhile. */
void ebci_board_transfer(const uint8_t *write, uint8_t *read, int32_t count);

/*
 * From now on each fall of DRDY reads a frame, sending zeros, and gives it to ebci_ring_put.
 * A null ring ends that, and the call then returns only when no interrupt is under way.
 */
void ebci_board_listen(struct ebci_ring *ring);

#ifdef __cplusplus
}
#endif

#endif
