"""Client for the LvCluster service, which keeps local volatility surfaces fitted to streaming option quotes."""

from ._client import Client
from ._results import Event, Fit, Node, Price, Receipt, ServiceError, Surface, Underlying

__all__ = ["Client", "Event", "Fit", "Node", "Price", "Receipt", "ServiceError", "Surface", "Underlying"]
