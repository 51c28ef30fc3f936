using System.Globalization;
using LvCluster.Calibration;
using LvCluster.MarketData.Surfaces;

namespace LvCluster.MarketData;

/// <summary>One of the <see cref="CalibrationSettings"/>, as a command line or a query string spells it.</summary>
internal sealed record FitOptionText(string Name, string Placeholder, string Help, Func<CalibrationSettings, string, CalibrationSettings> Apply)
{
    public static IReadOnlyList<FitOptionText> All { get; } =
    [
        new("method", "exact|paper|piecewise-constant", "The numerical method. By default exact.", (settings, text) => settings with { Method = Choice<CalibrationMethod>(text) }),
        new("smoothing", "S", "The penalty on a jagged variance. 1 is the default, and 0 the closest fit.", (settings, text) => settings with { Smoothing = Number(text) }),
        new("left-slope", "SLOPES", "dv/dX at low strikes, 0 or less: one value, or one an expiry. By default from the quotes.", (settings, text) => settings with { LeftSlopes = Numbers(text) }),
        new("right-slope", "SLOPES", "dv/dX at high strikes, 0 or more: one value, or one an expiry. By default from the quotes.", (settings, text) => settings with { RightSlopes = Numbers(text) }),
        new("source-pieces", "N", "For the paper's methods: pieces of interpolation between two strikes. The paper has 1.", (settings, text) => settings with { SourcePieces = Count(text) }),
        new("regime", "FORM", "For --method paper: auto, general, small-slope0, small-slope1, large-a0, large-a1 or short-expiry.", (settings, text) => settings with { Regime = Choice<Regime>(text) }),
    ];

    public static bool Knows(string name) => Find(name) is not null;

    /// <exception cref="InputException">A name is unknown, or a value cannot be used.</exception>
    public static CalibrationSettings Parse(IEnumerable<KeyValuePair<string, string>> values)
    {
        var settings = new CalibrationSettings();
        foreach (var (name, text) in values)
        {
            var option = Find(name) ?? throw new InputException($"{Wording.Quoted(name)} is not an option of the fit.");
            try
            {
                settings = option.Apply(settings, text.Trim());
            }
            catch (FormatException exception)
            {
                throw new InputException($"--{option.Name} must be {exception.Message}, not {Wording.Quoted(text)}.", exception);
            }

            if (InputChecks.Fault(settings) is { } fault)
            {
                throw new InputException($"--{option.Name}: {fault}.");
            }
        }

        return settings;
    }

    private static FitOptionText? Find(string name) =>
        All.FirstOrDefault(option => option.Name.Equals(name.Replace('_', '-'), StringComparison.OrdinalIgnoreCase));

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : throw new FormatException("a number such as 0.5");

    private static double[] Numbers(string text) => Array.ConvertAll(text.Split(','), Number);

    private static int Count(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var count) ? count : throw new FormatException("a whole number");

    private static T Choice<T>(string text)
        where T : struct, Enum => EnumNames<T>.Parse(text.ToLowerInvariant()) ?? throw new FormatException(string.Join(" or ", EnumNames<T>.All));
}
