resources: [../../worker]
nameSuffix: -forward
labels:
  - pairs: {app.kubernetes.io/component: forward}
    includeSelectors: true
