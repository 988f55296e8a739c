namespace EdgeBci.Electrodes;

/// <summary>A point on a head of radius 1: x toward the right ear, y toward the nose, z toward the crown.</summary>
internal readonly record struct ScalpPosition(double X, double Y, double Z)
{
    /// <summary>Degrees down from the crown, and degrees from the nose toward the right ear.</summary>
    public static ScalpPosition FromDegrees(double down, double around)
    {
        (double sinDown, double cosDown) = double.SinCosPi(down / 180);
        (double sinAround, double cosAround) = double.SinCosPi(around / 180);
        return new ScalpPosition(sinDown * sinAround, sinDown * cosAround, cosDown);
    }

    public double Dot(ScalpPosition other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);

    /// <summary>The distance along the scalp, in radians.</summary>
    public double AngleTo(ScalpPosition other) => Math.Acos(Math.Clamp(Dot(other), -1, 1));

    /// <summary>Seen from above, keeping distances from the crown: the ring through nasion and ears has radius 1.</summary>
    public (double X, double Y) Flatten()
    {
        double radius = Math.Acos(Math.Clamp(Z, -1, 1)) / (Math.PI / 2);
        double length = double.Hypot(X, Y);
        return length < 1e-9 ? (0, 0) : (radius * X / length, radius * Y / length);
    }
}
