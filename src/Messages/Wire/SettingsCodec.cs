namespace LvCluster.Messages.Wire;

/// <summary>The settings of a fit to and from Protobuf, exact to the bit.</summary>
internal static class SettingsCodec
{
    public static Settings ToWire(CalibrationSettings settings) => new()
    {
        Method = (int)settings.Method,
        Smoothing = settings.Smoothing,
        LeftSlopes = { settings.LeftSlopes },
        RightSlopes = { settings.RightSlopes },
        SourcePieces = settings.SourcePieces,
        Regime = (int)settings.Regime,
    };

    public static CalibrationSettings FromWire(Settings wire) => new()
    {
        Method = (CalibrationMethod)wire.Method,
        Smoothing = wire.Smoothing,
        LeftSlopes = [.. wire.LeftSlopes],
        RightSlopes = [.. wire.RightSlopes],
        SourcePieces = wire.SourcePieces,
        Regime = (Regime)wire.Regime,
    };
}
