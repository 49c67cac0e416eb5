# What every service has in common. It is a StatefulSet for the stable pod name: all state is in Kafka.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: gridtally
spec:
  serviceName: gridtally-workers
  replicas: 1
  podManagementPolicy: Parallel
  template:
    spec:
      # A worker takes up to 20 s to save its state.
      terminationGracePeriodSeconds: 40
      # A Service named gridtally would otherwise set GRIDTALLY_PORT to its own URL.
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: gridtally
          image: gridtally
          args: [serve, $(SERVICE)]
          envFrom:
            - configMapRef: {name: gridtally}
          env:
            - name: SERVICE
              valueFrom:
                fieldRef: {fieldPath: "metadata.labels['app.kubernetes.io/component']"}
            - name: GRIDTALLY_WORKER
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - name: GRIDTALLY_KAFKA_CONFIG
              value: /etc/gridtally/kafka/kafka.toml
          ports:
            - {name: http, containerPort: 9400}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          # Not /readyz: a restart does nothing for a worker that is waiting for Kafka.
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            timeoutSeconds: 5
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: kafka, mountPath: /etc/gridtally/kafka, readOnly: true}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: kafka
          secret: {secretName: gridtally-kafka, defaultMode: 0440}
        - name: scratch
          emptyDir: {}
