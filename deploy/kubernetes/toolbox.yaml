# A pod for commands that must run while no replica does, such as making the first key. It ends after an hour.
# Not part of the kustomization: set the image, then apply it by hand.
apiVersion: v1
kind: Pod
metadata:
  name: warrantywatch-toolbox
  namespace: warrantywatch
spec:
  restartPolicy: Never
  automountServiceAccountToken: false
  enableServiceLinks: false
  terminationGracePeriodSeconds: 1
  securityContext:
    runAsNonRoot: true
    seccompProfile: {type: RuntimeDefault}
  containers:
    - name: toolbox
      image: registry.example.com/warrantywatch:local
      command: [sleep, "3600"]
      envFrom:
        - secretRef: {name: warrantywatch}
      resources:
        requests: {cpu: 100m, memory: 256Mi}
        limits: {memory: 1Gi}
      securityContext:
        allowPrivilegeEscalation: false
        capabilities:
          drop: [ALL]
