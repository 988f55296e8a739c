// The part of nanoFramework.System.IO.FileSystem that the firmware calls. Only the signatures matter.
namespace System.IO;

internal static class File
{
    public static bool Exists(string path) => throw new NotImplementedException();

    public static byte[] ReadAllBytes(string path) => throw new NotImplementedException();

    public static void WriteAllBytes(string path, byte[] bytes) => throw new NotImplementedException();
}
