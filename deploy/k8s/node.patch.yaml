# What coordinators and workers have in common. The kind and name here are placeholders.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    metadata:
      labels:
        lvcluster/node: "true"
    spec:
      automountServiceAccountToken: false
      # Otherwise the Service named lvcluster would put variables such as LVCLUSTER_PORT among the settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        fsGroup: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: lvcluster
          envFrom:
            - configMapRef: { name: cluster }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /etc/lvcluster/tls, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: tls
          secret: { secretName: lvcluster-tls, defaultMode: 0440 }
        - name: tmp
          emptyDir: {}
