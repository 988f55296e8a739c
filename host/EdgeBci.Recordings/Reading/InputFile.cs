using EdgeBci.Recordings.Basics;
using Microsoft.Win32.SafeHandles;

namespace EdgeBci.Recordings.Reading;

/// <summary>Access to users' files, which another program may still be writing.</summary>
internal static class InputFile
{
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;

    /// <summary>Runs a step that reads a file, and puts the file's name before whatever goes wrong.</summary>
    public static T Blame<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw new InputException(error.Problem.After($"{path}:"), error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            throw new InputException($"{path}: It cannot be read. {error.Message} Check the file and its permissions.", error);
        }
    }

    public static void Blame(string path, Action read) => Blame(path, () =>
    {
        read();
        return true;
    });

    public static FileStream Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                Directory.Exists(path)
                    ? "It is a folder. Name a file in it."
                    : "There is no such file. Check its name and folder.");
        }

        // Asked first, since opening a pipe waits for a writer.
        return FileKinds.Of(path) is FileKind.Pipe or FileKind.Socket or FileKind.Device
            ? throw new InputException("It is a pipe or a device. Save it as a file first.")
            : new FileStream(path, FileMode.Open, FileAccess.Read, Shared, 1 << 16);
    }

    public static SafeFileHandle OpenHandle(string path) => File.OpenHandle(path, FileMode.Open, FileAccess.Read, Shared);

    /// <summary>Reads a part of a file, after checking that the file holds it.</summary>
    public static byte[] Bytes(this Stream stream, long offset, long count, string what)
    {
        if (offset < 0 || count < 0 || count > stream.Length - offset || count > Limits.BlockBytes)
        {
            throw new InputException(
                $"Its {what} claims {count} bytes at offset {offset}, in a file of {stream.Length}. "
                + "It is cut short or damaged: copy or export it again.");
        }

        byte[] bytes = new byte[count];
        stream.Position = offset;
        stream.ReadExactly(bytes);
        return bytes;
    }

    public static void Fill(this SafeFileHandle file, long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int read = RandomAccess.Read(file, bytes, offset);
            if (read == 0)
            {
                throw new InputException("It became shorter while it was being read. Try again when it is finished.");
            }

            bytes = bytes[read..];
            offset += read;
        }
    }
}
