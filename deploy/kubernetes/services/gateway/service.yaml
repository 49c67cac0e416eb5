# The API and the console, inside the cluster. Put an ingress with TLS before it.
apiVersion: v1
kind: Service
metadata:
  name: gridtally
spec:
  ports:
    - {name: http, port: 80, targetPort: http}
