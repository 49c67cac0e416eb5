# StatefulSets need a headless Service. Workers talk only to Kafka, never to each other.
apiVersion: v1
kind: Service
metadata:
  name: gridtally-workers
spec:
  clusterIP: None
  ports:
    - {name: http, port: 9400, targetPort: http}
