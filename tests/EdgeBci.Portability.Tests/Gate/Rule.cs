namespace EdgeBci.Portability.Tests.Gate;

/// <summary>
/// What compiles against nanoFramework and must still not be used. docs/reference/portability.md says what each does there.
/// </summary>
public enum Rule
{
    Generics,
    RectangularArray,
    CheckedArithmetic,
    MutableStruct,
    InitialiserOrder,
    StackAllocation,
    DefaultInterfaceMethod,
    Pointers,
    EnumName,
    UnsignedValue,
    CaughtDivision,
    FloatingPoint,
}
