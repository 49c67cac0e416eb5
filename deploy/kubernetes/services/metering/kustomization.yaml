resources: [../../worker]
nameSuffix: -metering
labels:
  - pairs: {app.kubernetes.io/component: metering}
    includeSelectors: true
