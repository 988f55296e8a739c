using System;

namespace EdgeBci.Nano.Violations;

// Each type compiles against nanoFramework and breaks one rule of the gate, which shows that the rule can fail.
internal enum Side
{
    Left,
}

internal interface IDefaultMethod
{
    int One() => 1;
}

internal struct MutableStruct
{
    public int Value { get; set; }
}

internal sealed class GenericClass<T>;

internal static class GenericMethod
{
    public static T Same<T>(T value) => value;
}

internal static class GenericDelegate
{
    public static int Call(Func<int, int> function) => function(1);
}

internal static class RectangularArray
{
    public static object Make() => new int[2, 2];
}

internal static class CheckedAdd
{
    public static int Add(int a, int b) => checked(a + b);
}

internal static class CheckedNarrowing
{
    public static int Narrow(long a) => checked((int)a);
}

internal static class Source
{
    public static readonly int[] Table = [1, 2, 3];

    public static int First() => Table[0];
}

internal static class ReadsAnotherInitialiser
{
    public static readonly int Value = Source.Table[0];
}

internal static class CallsIntoAnotherInitialiser
{
    public static readonly int Value = Source.First();
}

internal static unsafe class StackAllocation
{
    public static int First(int count)
    {
        int* values = stackalloc int[count];
        return values[0];
    }
}

internal static unsafe class FixedPointer
{
    public static int First(int[] values)
    {
        fixed (int* first = values)
        {
            return *first;
        }
    }
}

internal static class EnumToString
{
    public static string Name(Side side) => side.ToString();
}

internal static class EnumInText
{
    public static string Name(Side side) => $"the {side} hand";
}

internal static class UnsignedArgument
{
    public static int Shift(uint value) => (int)value >> 4;
}

internal static class UnsignedShift
{
    public static int Shift(int value) => value >>> 4;
}

internal static class UnsignedResult
{
    public static long Shift(byte[] bytes) => (long)BitConverter.ToUInt64(bytes, 0) >> 1;
}

internal static class ByteToLong
{
    public static long Widen(byte[] bytes) => ((long)bytes[0] | ((long)bytes[1] << 56)) >> 1;
}

internal static class ConstantAbove31Bits
{
    public static long Round(long value) => ((1L << 31) + value) >> 1;
}

internal static class FloatingPoint
{
    public static int Half(int value) => (int)(value * 0.5);
}

internal static class CatchesDivisionByZero
{
    public static int Divide(int a, int b)
    {
        try
        {
            return a / b;
        }
        catch (SystemException)
        {
            return 0;
        }
    }
}
