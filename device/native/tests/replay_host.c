/* Replays a trace under the sanitisers. Each array gets a block of its exact size, so that a step outside it is caught. */
#include "replay.h"

#include <stdio.h>
#include <stdlib.h>

int32_t *lend(int32_t count)
{
    return malloc(4 * (size_t)count);
}

void take_back(int32_t *words)
{
    free(words);
}

void enter(void)
{
}

void leave(int32_t function)
{
    (void)function;
}

int main(int argc, char **argv)
{
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!file || fseek(file, 0, SEEK_END) != 0) {
        return 2;
    }

    size_t bytes = (size_t)ftell(file);
    int32_t *trace = malloc(bytes), calls;
    rewind(file);
    if (fread(trace, 1, bytes, file) != bytes) {
        return 2;
    }

    int32_t differs = replay(trace, &calls);
    printf("differs %d\ncalls %d\n", (int)differs, (int)calls);
    free(trace);
    return fclose(file);
}
