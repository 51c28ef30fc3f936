using System.Runtime.Intrinsics;
using LvCluster.Laplace;
using LvCluster.Vectors;

namespace LvCluster.Calibration;

/// <summary>Picks the numerical method.</summary>
internal static class SliceModels
{
    public static ISliceModel For(CalibrationSettings settings) => settings.Method switch
    {
        _ => Vector512.IsHardwareAccelerated ? new ExactModel<Lanes512>() : Vector256.IsHardwareAccelerated ? new ExactModel<Lanes256>() : new ExactModel<Lanes128>(),
    };
}
