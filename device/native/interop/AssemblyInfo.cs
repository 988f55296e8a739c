using System.Reflection;

[assembly: AssemblyVersion("1.0.0.0")]

// Raise it with each change to NativeCalls.
[assembly: AssemblyNativeVersion("1.0.0.0")]
