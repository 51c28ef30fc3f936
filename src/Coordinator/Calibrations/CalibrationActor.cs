using Akka.Actor;
using LvCluster.Calibration;
using LvCluster.Work;

namespace LvCluster.Coordinator;

/// <summary>
/// Drives one calibration under placement <c>items</c>: it hands each trial's batches to its parent, slots in the results
/// as they come, and advances when the trial is complete. The parent sees to it that each result comes exactly once.
/// </summary>
internal sealed class CalibrationActor(CalibrationRequest request, Batching batching) : UntypedActor
{
    private CalibrationRun? run;
    private int batchesOut;

    protected override void PreStart() => Self.Tell(new Proceed());

    protected override void OnReceive(object message)
    {
        try
        {
            if (message is BatchDone(var firstItem, var results))
            {
                run!.Pending!.Accept(firstItem, results);
                batchesOut--;
            }

            if (batchesOut == 0)
            {
                Step();
            }
        }
        catch (Exception exception)
        {
            // The state machine is deterministic, so a restart would only throw again.
            Context.Parent.Tell(new Failed(request, exception is InputException ? exception : new CalibrationFailedException($"The calibration failed: {exception.Message}", exception)));
            Context.Stop(Self);
        }
    }

    private void Step()
    {
        run?.Advance();
        run ??= new CalibrationRun(request.Quotes, request.Settings, request.WarmStart);
        if (run.Pending is not { } trial)
        {
            Context.Parent.Tell(new Finished(request, run.Surface));
        }
        else if (trial.Items == 0)
        {
            Self.Tell(new Proceed());
        }
        else
        {
            var batches = batching.Cut(trial);
            batchesOut = batches.Length;
            Context.Parent.Tell(new TrialProposed(request, batches));
        }
    }

    internal sealed record TrialProposed(CalibrationRequest Request, WorkBatch[] Batches);

    internal sealed record BatchDone(int FirstItem, double[] Results);

    internal sealed record Finished(CalibrationRequest Request, LocalVolSurface Surface);

    internal sealed record Failed(CalibrationRequest Request, Exception Reason);

    private sealed record Proceed;
}
