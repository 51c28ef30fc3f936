apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
  labels:
    lvcluster/node: "true"
spec:
  selector:
    matchLabels: { app.kubernetes.io/component: worker }
  template:
    metadata:
      labels: { app.kubernetes.io/component: worker }
    spec:
      containers:
        - name: lvcluster
          image: lvcluster
          # Without a CPU limit the process sees every core of its machine, so say how many it asked for.
          args: [worker, --workers, "2"]
          env:
            - name: POD_IP
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: LVCLUSTER_LISTEN
              value: $(POD_IP):4053
            - name: LVCLUSTER_READY_FILE
              value: /tmp/ready
          ports:
            - { name: cluster, containerPort: 4053 }
          # The file exists, and is touched every second, while the node is a member.
          startupProbe:
            exec: { command: [test, -f, /tmp/ready] }
            periodSeconds: 2
            failureThreshold: 75
          readinessProbe:
            exec: { command: [test, -f, /tmp/ready] }
            periodSeconds: 5
          livenessProbe:
            exec: { command: [sh, -c, "find /tmp/ready -mmin -1 | grep -q ."] }
            timeoutSeconds: 5
          resources:
            requests: { cpu: "2", memory: 512Mi }
            limits: { memory: 1Gi }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: worker
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: worker }
  minReplicas: 1
  maxReplicas: 10
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 60 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: worker
spec:
  maxUnavailable: 50%
  selector:
    matchLabels: { app.kubernetes.io/component: worker }
