resources: [../../worker]
nameSuffix: -marketdata
labels:
  - pairs: {app.kubernetes.io/component: marketdata}
    includeSelectors: true
