resources: [../../worker]
nameSuffix: -flexibility
labels:
  - pairs: {app.kubernetes.io/component: flexibility}
    includeSelectors: true
