using Akka.Actor;
using Akka.Cluster;
using Akka.Coordination;

namespace LvCluster.Worker;

/// <summary>
/// Tells the split brain resolver which side of a partition survives: the one with more service nodes, then more coordinators,
/// then more nodes, then the oldest node. Both sides count the same members, so they agree without talking.
/// Akka's keep-majority would down a coordinator that lost its workers, or, if told to count only coordinators, all workers between two runs.
/// </summary>
internal sealed class StrongerSideLease(LeaseSettings settings, ExtendedActorSystem system) : Lease(settings)
{
    public override Task<bool> Acquire()
    {
        var state = Cluster.Get(system).State;
        var members = state.Members.Where(member => member.Status is not (MemberStatus.Down or MemberStatus.Exiting)).ToList();

        // The other side may not have heard of a newcomer. A first coordinator counts all the same, since workers alone have nothing to lose.
        var hasCoordinator = members.Any(member => IsEstablished(member) && member.HasRole(Roles.Coordinator));
        var voters = members.Where(member => IsEstablished(member) || (!hasCoordinator && member.HasRole(Roles.Coordinator))).ToList();
        var isLost = voters.ToLookup(state.Unreachable.Contains);
        var lead = Roles.StrengthOf([.. isLost[false]]).Against(Roles.StrengthOf([.. isLost[true]]));
        return Task.FromResult(lead > 0 || (lead == 0 && !isLost[true].Contains(voters.Min(Member.AgeOrdering))));
    }

    public override Task<bool> Acquire(Action<Exception> leaseLostCallback) => Acquire();

    public override Task<bool> Release() => Task.FromResult(true);

    /// <summary>Nothing is held from one partition to the next.</summary>
    public override bool CheckLease() => false;

    private static bool IsEstablished(Member member) => member.Status is MemberStatus.Up or MemberStatus.Leaving;
}
