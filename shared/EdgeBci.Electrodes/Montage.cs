namespace EdgeBci.Electrodes;

/// <summary>
/// The positions of the 10-20, 10-10 and 10-5 systems on a spherical head. Nasion, ears and inion lie on the equator, so
/// 10% of an arc over the crown is 18 degrees. A row runs in equal steps along the circle through its ends and its middle.
/// </summary>
internal static class Montage
{
    private const double RingDown = 72;
    private const double RowSpacing = 9;

    private static readonly string[] RowsFrontToBack =
        ["AFp", "AF", "AFF", "F", "FFC", "FC", "FCC", "C", "CCP", "CP", "CPP", "P", "PPO", "PO", "POO"];

    private static readonly Dictionary<string, ScalpPosition> Positions = Build();

    /// <summary>Every name that has a position.</summary>
    public static IEnumerable<string> Names => Positions.Keys;

    public static bool TryPosition(string name, out ScalpPosition position) =>
        Positions.TryGetValue(ElectrodeName.Normalise(name), out position);

    /// <summary>Null where the name is not a standard one.</summary>
    public static ScalpPosition? Find(string name) => TryPosition(name, out ScalpPosition position) ? position : null;

    private static Dictionary<string, ScalpPosition> Build()
    {
        var positions = new Dictionary<string, ScalpPosition>(StringComparer.OrdinalIgnoreCase)
        {
            ["Nz"] = ScalpPosition.FromDegrees(90, 0),
            ["Fpz"] = ScalpPosition.FromDegrees(RingDown, 0),
            ["Oz"] = ScalpPosition.FromDegrees(RingDown, 180),
            ["Iz"] = ScalpPosition.FromDegrees(90, 180),
        };

        void AddPair(string row, int odd, string suffix, ScalpPosition right)
        {
            positions[$"{row}{odd}{suffix}"] = right with { X = -right.X };
            positions[$"{row}{odd + 1}{suffix}"] = right;
        }

        for (int i = 0; i < RowsFrontToBack.Length; i++)
        {
            string row = RowsFrontToBack[i];
            double fromCentre = (7 - i) * RowSpacing;
            ScalpPosition middle = ScalpPosition.FromDegrees(fromCentre, 0);
            ScalpPosition end = ScalpPosition.FromDegrees(RingDown, 90 - fromCentre);
            positions[$"{row}z"] = middle;
            for (int eighth = 1; eighth <= 8; eighth++)
            {
                int odd = ((eighth - 1) / 2 * 2) + 1;
                AddPair(odd == 7 ? Temporal(row) : row, odd, eighth % 2 == 1 ? "h" : "", AlongRow(middle, end, eighth / 8.0));
            }

            AddPair(Temporal(row), 9, "h", ScalpPosition.FromDegrees(81, 90 - fromCentre));
            AddPair(Temporal(row), 9, "", ScalpPosition.FromDegrees(90, 90 - fromCentre));
        }

        AddPair("Fp", 1, "", ScalpPosition.FromDegrees(RingDown, 18));
        AddPair("O", 1, "", ScalpPosition.FromDegrees(RingDown, 162));
        AddPair("I", 1, "", ScalpPosition.FromDegrees(90, 162));
        AddPair("O", 9, "", ScalpPosition.FromDegrees(90, 162));

        // Earlobes and mastoids hang below the system's lowest ring.
        AddPair("A", 1, "", ScalpPosition.FromDegrees(108, 90));
        AddPair("M", 1, "", ScalpPosition.FromDegrees(104, 112));

        // The 10-20 system's older names.
        AddPair("T", 3, "", positions["T8"]);
        AddPair("T", 5, "", positions["P8"]);
        return positions;
    }

    // Over the temporal lobe, C becomes T: FC7 is FT7.
    private static string Temporal(string row) => row.Replace('C', 'T');

    /// <summary>A point on the circle through a row's middle and its two ends, between the middle and the right end.</summary>
    private static ScalpPosition AlongRow(ScalpPosition middle, ScalpPosition end, double fraction)
    {
        // The circle's plane holds the x axis's direction, and the line from the middle to the ends' midpoint.
        double inY = end.Y - middle.Y, inZ = end.Z - middle.Z;
        double depth = double.Hypot(inY, inZ);
        double radius = ((end.X * end.X) + (depth * depth)) / (2 * depth);
        (double sin, double cos) = Math.SinCos(fraction * Math.Atan2(end.X, radius - depth));
        double inward = radius * (1 - cos) / depth;
        return new ScalpPosition(radius * sin, middle.Y + (inward * inY), middle.Z + (inward * inZ));
    }
}
