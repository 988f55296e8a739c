// The bodies of NativeCalls.cs. This file takes the place of the empty one of its name that nanoFramework's build generates.
#include "EdgeBci_Native.h"
#include "EdgeBci_Native_EdgeBci_Native_NativeCalls.h"

#include "ebci_board.h"

using EdgeBci_Native::EdgeBci_Native::NativeCalls;
using Bytes = CLR_RT_TypedArray_UINT8;
using Ints = CLR_RT_TypedArray_INT32;
using Longs = CLR_RT_TypedArray_INT64;

namespace {

ebci_ring ring;

// The collector does not run during a native call, so an array stays where it is.
template <class Array> ebci_words Words(Array &array)
{
    return {reinterpret_cast<int32_t *>(array.GetBuffer()), static_cast<int32_t>(array.GetSize() * (sizeof array[0] / 4))};
}

int Checked(int32_t result, HRESULT &hr)
{
    if (result == EBCI_REFUSED) {
        hr = CLR_E_INVALID_PARAMETER;
    }

    return result;
}

} // namespace

void NativeCalls::Open(int clock, int dataIn, int dataOut, int chipSelect, int dataReady, int hertz, HRESULT &hr)
{
    Checked(ebci_board_open(clock, dataIn, dataOut, chipSelect, dataReady, hertz), hr);
}

void NativeCalls::Transfer(Bytes write, Bytes read, HRESULT &hr)
{
    if (write.GetSize() != read.GetSize()) {
        hr = CLR_E_INVALID_PARAMETER;
        return;
    }

    ebci_board_transfer(write.GetBuffer(), read.GetBuffer(), static_cast<int32_t>(write.GetSize()));
}

void NativeCalls::Start(int rate, int channels, int scale, int leadOffShift, int watched, HRESULT &hr)
{
    ebci_board_listen(nullptr);
    if (Checked(ebci_ring_start(&ring, rate, channels, scale, leadOffShift, watched), hr) == 0) {
        ebci_board_listen(&ring);
    }
}

void NativeCalls::Stop(HRESULT &)
{
    ebci_board_listen(nullptr);
}

int NativeCalls::Take(Ints counts, Ints flags, int frames, HRESULT &hr)
{
    return Checked(ebci_ring_take(&ring, Words(counts), Words(flags), frames), hr);
}

int NativeCalls::Fir(Ints input, int first, int step, Ints taps, Ints output, int rows, int width, int limit, HRESULT &hr)
{
    return Checked(ebci_fir(Words(input), first, step, Words(taps), Words(output), rows, width, limit), hr);
}

int NativeCalls::BandPass(Ints input, Ints sections, Ints state, Ints output, int rows, int width, HRESULT &hr)
{
    return Checked(ebci_band_pass(Words(input), Words(sections), Words(state), Words(output), rows, width), hr);
}

int NativeCalls::Multiply(Ints left, Ints right, Ints output, int rows, int inner, int width, int shift, int limit, HRESULT &hr)
{
    return Checked(ebci_multiply(Words(left), Words(right), Words(output), rows, inner, width, shift, limit), hr);
}

void NativeCalls::SumSquares(Ints input, Longs sums, int rows, int width, HRESULT &hr)
{
    Checked(ebci_sum_squares(Words(input), Words(sums), rows, width), hr);
}

void NativeCalls::SumProducts(Ints input, Longs sums, int rows, int width, int order, HRESULT &hr)
{
    Checked(ebci_sum_products(Words(input), Words(sums), rows, width, order), hr);
}

void NativeCalls::Correlate(Longs sums, int64_t used, Longs roots, Ints correlation, HRESULT &hr)
{
    Checked(ebci_correlate(Words(sums), used, Words(roots), Words(correlation)), hr);
}

void NativeCalls::Accumulate(Longs sums, int weight, Longs totals, int rows, int width, HRESULT &hr)
{
    Checked(ebci_accumulate(Words(sums), weight, Words(totals), rows, width), hr);
}

void NativeCalls::LogMeans(Longs sums, int first, Longs earlier, Ints output, int width, HRESULT &hr)
{
    Checked(ebci_log_means(Words(sums), first, Words(earlier), Words(output), width), hr);
}
