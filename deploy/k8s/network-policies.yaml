# Nodes talk to each other and look up names.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: nodes
spec:
  podSelector:
    matchLabels: { lvcluster/node: "true" }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { lvcluster/node: "true" }
      ports: [{ port: 4053 }]
  egress:
    - to:
        - podSelector:
            matchLabels: { lvcluster/node: "true" }
      ports: [{ port: 4053 }]
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
---
# Coordinators also reach the database, and answer HTTP from namespaces labelled lvcluster/client=true.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: coordinators
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/component: coordinator }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { lvcluster/client: "true" }
      ports: [{ port: 5080 }]
  egress:
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/component: postgres }
      ports: [{ port: 5432 }]
---
# The database hears only from coordinators, and calls nobody.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: postgres
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/component: postgres }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/component: coordinator }
      ports: [{ port: 5432 }]
