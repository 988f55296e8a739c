namespace EdgeBci.Training.Updating;

/// <summary>Lists as a 32-bit count and then the items, each of a byte or more.</summary>
internal static class CountedLists
{
    public static void WriteAll<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (T item in items)
        {
            write(item);
        }
    }

    /// <exception cref="EndOfStreamException">The count is more than the stream holds.</exception>
    public static T[] ReadAll<T>(this BinaryReader reader, Func<T> read) =>
        reader.ReadUInt32() is var count && count <= reader.BaseStream.Length - reader.BaseStream.Position
            ? [.. Enumerable.Range(0, (int)count).Select(_ => read())]
            : throw new EndOfStreamException();
}
