resources: [../../worker]
nameSuffix: -scheduling
labels:
  - pairs: {app.kubernetes.io/component: scheduling}
    includeSelectors: true
