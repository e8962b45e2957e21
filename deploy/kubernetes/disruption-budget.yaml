apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: warrantywatch
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: warrantywatch}
