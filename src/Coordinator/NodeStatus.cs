using LvCluster.Messages;

namespace LvCluster.Coordinator;

/// <summary>A node's state and its <see cref="PoolLoad"/>, as of the last roll call.</summary>
internal sealed record NodeStatus(string Address, IReadOnlyList<string> Roles, string State, bool IsSelf, int Workers, int Busy, long Surfaces, long Items, double BusySeconds)
{
    public static NodeStatus Of(string address, IReadOnlyList<string> roles, string state, bool isSelf, PoolLoad load) =>
        new(address, roles, state, isSelf, load.Workers, load.Busy, load.Surfaces, load.Items, load.BusySeconds);
}
