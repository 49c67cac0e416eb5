resources: [../../worker]
nameSuffix: -clock
labels:
  - pairs: {app.kubernetes.io/component: clock}
    includeSelectors: true
