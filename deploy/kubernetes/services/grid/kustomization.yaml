resources: [../../worker]
nameSuffix: -grid
labels:
  - pairs: {app.kubernetes.io/component: grid}
    includeSelectors: true
