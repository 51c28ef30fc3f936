namespace LvCluster.Work;

/// <summary>Finds the kernel for a kind of work item.</summary>
internal static class Kernels
{
    public static Kernel Of(KernelKind kind) => throw new ArgumentOutOfRangeException(nameof(kind), kind, "Unknown kind of work item.");
}
