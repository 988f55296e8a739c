namespace EdgeBci.Recordings.Wording;

/// <summary>Something that a user can do, as a message speaks of it. A ref struct, as <see cref="Setting"/> is.</summary>
internal readonly ref struct Operation(Term term)
{
    public static Operation Compare => Named(nameof(Compare));
    public static Operation Evaluate => Named(nameof(Evaluate));
    public static Operation Inspect => Named(nameof(Inspect));
    public static Operation Train => Named(nameof(Train));

    public Term Term { get; } = term;

    /// <summary>The operation, done with a setting.</summary>
    public Operation With(Setting setting) => new(setting.Term with { Operation = Term.Operation });

    private static Operation Named(string name) => new(new Term(name, null, null));
}
