using LvCluster.Work;

namespace LvCluster.Coordinator;

/// <summary>Cuts a trial into batches.</summary>
/// <param name="Items">The user's batch size, or null to choose one.</param>
/// <param name="Workers">How many workers could share the trial.</param>
internal sealed record Batching(int? Items, int Workers)
{
    /// <summary>Keeps the results of a batch to a few megabytes.</summary>
    private const int MaxItems = 1 << 14;

    public WorkBatch[] Cut(Trial trial)
    {
        var size = Math.Min(Items ?? EvenShare(trial), MaxItems);
        var batches = new WorkBatch[(trial.Items + size - 1) / size];
        for (var batch = 0; batch < batches.Length; batch++)
        {
            batches[batch] = trial.Batch(batch * size, Math.Min(size, trial.Items - batch * size));
        }

        return batches;
    }

    /// <summary>Whole intervals, which fill the vector lanes, and enough of them to repay waking another thread.</summary>
    private int EvenShare(Trial trial)
    {
        var worthAThread = trial.Kernel.Kind == KernelKind.TaylorSeries ? 2048 : 4;
        var shares = Math.Clamp(trial.Intervals / worthAThread, 1, Workers);
        return trial.Kernel.Nodes * ((trial.Intervals + shares - 1) / shares);
    }
}
