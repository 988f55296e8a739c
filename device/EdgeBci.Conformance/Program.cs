using System;
using EdgeBci.Core.Kernels;

namespace EdgeBci.Conformance;

/// <summary>Runs known vectors through the portable code. A platform conforms if it prints what .NET prints.</summary>
internal static class Program
{
    public static void Main()
    {
        var all = new Digest();
        Print("driver", Vectors.Driver(), all);
        Print("model", Vectors.ModelLoad(), all);
        Print("signal path", Vectors.SignalPath(), all);
        Print("adaptation", Vectors.Adaptation(), all);
        Print("protocol", ScriptedHost.Converse(), all);
        Console.WriteLine("checksum " + all.Text);

        var format2 = new Digest();
        Print("format 2 kernels", Format2Vectors.Kernels(BlockKernels.Default), format2);
        Print("format 2 session", Format2Vectors.Session(), format2);
        Console.WriteLine("format 2 checksum " + format2.Text);
    }

    private static void Print(string part, Digest digest, Digest all)
    {
        Console.WriteLine($"{part} {digest.Text} over {digest.Bytes} bytes");
        all.Add(digest.Value);
    }
}
