apiVersion: apps/v1
kind: Deployment
metadata:
  name: warrantywatch
  labels: {app.kubernetes.io/name: warrantywatch}
spec:
  replicas: 2
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {app.kubernetes.io/name: warrantywatch}
  template:
    metadata:
      labels: {app.kubernetes.io/name: warrantywatch}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false  # They would set WARRANTYWATCH_* variables of their own.
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: warrantywatch}
      containers:
        - name: warrantywatch
          image: warrantywatch
          args: [serve, --host, 0.0.0.0, --port, "8000", --roles, "api,consumer,scheduler"]
          ports:
            - {name: http, containerPort: 8000}
          envFrom:
            - configMapRef: {name: warrantywatch}
            - secretRef: {name: warrantywatch}
          env:
            # Named, so that a Secret without it stops the pod: each replica would make its own SQLite file.
            - name: WARRANTYWATCH_DATABASE_URL
              valueFrom:
                secretKeyRef: {name: warrantywatch, key: WARRANTYWATCH_DATABASE_URL}
          startupProbe:  # Migrations run before the service answers.
            httpGet: {path: /healthz, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
            failureThreshold: 120
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 15
            timeoutSeconds: 10
            failureThreshold: 4
          readinessProbe:  # The API and the pages must stay in reach while Kafka is not.
            httpGet: {path: "/readyz?exclude=kafka&exclude=consumer", port: http}
            periodSeconds: 10
            timeoutSeconds: 8
          lifecycle:
            preStop:  # Requests keep coming until the pod has left every proxy's list.
              exec:
                command: [sleep, "5"]
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 3Gi}  # The service reads this, and shares it among its processes.
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: tmp  # Uploads and downloads wait here.
          emptyDir: {sizeLimit: 4Gi}
