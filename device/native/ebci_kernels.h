/* Format 2's block kernels, with the bits of shared/EdgeBci.Core/Kernels/PortableKernels.cs. BlockKernels.cs specifies them. */
#ifndef EBCI_KERNELS_H
#define EBCI_KERNELS_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What a function returns, having written nothing, if an argument is out of range or an array is too short. */
#define EBCI_REFUSED (-1)

/* A managed array. */
struct ebci_words {
    int32_t *at;
    int32_t count;
};

/* These three return how many values they held at the limit. */
int32_t ebci_fir(struct ebci_words input, int32_t first, int32_t step, struct ebci_words taps, struct ebci_words output,
                 int32_t rows, int32_t width, int32_t limit);
int32_t ebci_band_pass(struct ebci_words input, struct ebci_words sections, struct ebci_words state, struct ebci_words output,
                       int32_t rows, int32_t width);
int32_t ebci_multiply(struct ebci_words left, struct ebci_words right, struct ebci_words output, int32_t rows, int32_t inner,
                      int32_t width, int32_t shift, int32_t limit);

/* The rest return 0. A sum is two words, the low one first, since the interpreter aligns a long[] to only four bytes. */
int32_t ebci_sum_squares(struct ebci_words input, struct ebci_words sums, int32_t rows, int32_t width);
int32_t ebci_sum_products(struct ebci_words input, struct ebci_words sums, int32_t rows, int32_t width, int32_t order);
int32_t ebci_correlate(struct ebci_words sums, int64_t used, struct ebci_words roots, struct ebci_words correlation);
int32_t ebci_accumulate(struct ebci_words sums, int32_t weight, struct ebci_words totals, int32_t rows, int32_t width);
int32_t ebci_log_means(struct ebci_words sums, int32_t first, struct ebci_words earlier, struct ebci_words output, int32_t width);

#ifdef __cplusplus
}
#endif

#endif
