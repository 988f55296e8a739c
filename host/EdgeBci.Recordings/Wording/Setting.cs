namespace EdgeBci.Recordings.Wording;

/// <summary>
/// Something that a user can set, as a message speaks of it. It is a ref struct so that it compiles only in a
/// <see cref="Phrase"/>, and never in a plain string, where no front end could name it.
/// </summary>
internal readonly ref struct Setting(string name, object? value = null)
{
    public static Setting Band => new(nameof(Band));
    public static Setting Channels => new(nameof(Channels));
    public static Setting Classes => new(nameof(Classes));
    public static Setting Disturbance => new(nameof(Disturbance));
    public static Setting Events => new(nameof(Events));
    public static Setting FalsePerMinute => new(nameof(FalsePerMinute));
    public static Setting InputRate => new(nameof(InputRate));
    public static Setting Interval => new(nameof(Interval));
    public static Setting Labels => new(nameof(Labels));
    public static Setting MarkerColumn => new(nameof(MarkerColumn));
    public static Setting Names => new(nameof(Names));
    public static Setting Notch => new(nameof(Notch));
    public static Setting Others => new(nameof(Others));
    public static Setting Rate => new(nameof(Rate));
    public static Setting Split => new(nameof(Split));
    public static Setting Stream => new(nameof(Stream));
    public static Setting Unit => new(nameof(Unit));

    public Term Term { get; } = new(null, name, value);

    /// <summary>The setting with a value, which is only ever shown.</summary>
    public Setting To(object value) => new(Term.Setting!, value);
}
