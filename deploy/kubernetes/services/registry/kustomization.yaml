resources: [../../worker]
nameSuffix: -registry
labels:
  - pairs: {app.kubernetes.io/component: registry}
    includeSelectors: true
