resources: [../../worker]
nameSuffix: -auction
labels:
  - pairs: {app.kubernetes.io/component: auction}
    includeSelectors: true
