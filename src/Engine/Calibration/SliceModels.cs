using System.Runtime.Intrinsics;
using LvCluster.Laplace;
using LvCluster.Paper;
using LvCluster.Vectors;

namespace LvCluster.Calibration;

/// <summary>Picks the numerical method.</summary>
internal static class SliceModels
{
    public static ISliceModel For(CalibrationSettings settings) => settings.Method switch
    {
        CalibrationMethod.Paper => new PaperModel(settings.Regime, settings.SourcePieces),
        CalibrationMethod.PiecewiseConstant => new PaperModel(Regime.Auto, settings.SourcePieces),
        _ => Vector512.IsHardwareAccelerated ? new ExactModel<Lanes512>() : Vector256.IsHardwareAccelerated ? new ExactModel<Lanes256>() : new ExactModel<Lanes128>(),
    };
}
