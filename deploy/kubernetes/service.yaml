apiVersion: v1
kind: Service
metadata:
  name: warrantywatch
  labels: {app.kubernetes.io/name: warrantywatch}
spec:
  selector: {app.kubernetes.io/name: warrantywatch}
  ports:
    - {name: http, port: 80, targetPort: http}
