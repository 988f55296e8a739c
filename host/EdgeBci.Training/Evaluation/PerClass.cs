namespace EdgeBci.Training.Evaluation;

/// <summary>A value for each of up to four classes, held without an array.</summary>
internal readonly record struct PerClass(int First, int Second, int Third, int Fourth)
{
    public int this[int label] => label switch { 0 => First, 1 => Second, 2 => Third, _ => Fourth };

    public static PerClass Of(int[] values) =>
        new(values[0], values[1], values.Length > 2 ? values[2] : 0, values.Length > 3 ? values[3] : 0);
}
