namespace EdgeBci.Benchmarks.Table;

/// <summary>One line of the Markdown table.</summary>
internal sealed record Row(string What, string Measured, string Peer, string Target, bool Reached)
{
    public const string Header = "| What | EdgeBci | Peer | Target | Reached |\n|---|---|---|---|---|";

    public static Row AtMost(string what, double measured, double limit, string unit) =>
        new(what, $"{measured:#,0.#}{unit}", "", $"{limit:#,0.#}{unit}", measured <= limit);

    public static Row Within(string what, Cost cost, double seconds) =>
        new(what, cost.ToString(), "", $"{seconds} s", cost.Seconds <= seconds);

    public override string ToString() => $"| {What} | {Measured} | {Peer} | {Target} | {(Reached ? "yes" : "**no**")} |";
}
