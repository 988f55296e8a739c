using EdgeBci.Reports.Pages;

namespace EdgeBci.Studio;

/// <summary>Something that the page shows in a box.</summary>
internal sealed record Message(Tone Tone, string Headline, string Text = "");
