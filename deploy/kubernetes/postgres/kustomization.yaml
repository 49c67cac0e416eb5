# For the services that use the tables. No other gets the password.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
patches:
  - target: {kind: StatefulSet}
    patch: |
      - op: add
        path: /spec/template/spec/containers/0/env/-
        value:
          name: GRIDTALLY_POSTGRES
          valueFrom:
            secretKeyRef: {name: gridtally-postgres, key: dsn}
