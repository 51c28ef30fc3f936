using System.Globalization;

namespace LvCluster.Reports;

/// <summary>Shortens the numbers of plots and grids, where every digit would only add bytes.</summary>
internal static class Digits
{
    public static double Keep(int digits, double number) =>
        double.Parse(number.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
